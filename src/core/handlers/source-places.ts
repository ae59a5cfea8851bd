// A browser's stack gives a place in the code that the dev server sent, which may have been
// compiled. A dev server can add a table to a module, which says where each call came from.

/** The key of `globalThis` under which the tables are kept, by the URL of their module. */
export const SOURCE_PLACES: string = 'standin.source-places'

export interface SourcePlaces {
  readonly file: string
  /** In the order of the served code. Lines and columns count from 1. */
  readonly calls: ReadonlyArray<
    readonly [line: number, column: number, sourceLine: number, sourceColumn: number]
  >
}

/** Turns `url:line:column` into the place in the source file, if the module has a table. */
export function placeInSource(place: string): string {
  const [, url = '', line, column] = /^(.+):(\d+):(\d+)$/.exec(place) ?? []
  const tables = Reflect.get(globalThis, Symbol.for(SOURCE_PLACES)) as
    | Record<string, SourcePlaces | undefined>
    | undefined
  const { file, calls = [] } = tables?.[url] ?? {}
  // Some engines point at the name that is called, and others at the bracket after it.
  const call = calls.filter((it) => it[0] === Number(line) && it[1] <= Number(column)).at(-1)
  return call ? `${file}:${call[2]}:${call[3]}` : place
}
