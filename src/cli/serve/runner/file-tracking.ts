import fs from 'node:fs'
import { syncBuiltinESMExports } from 'node:module'
import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { reportRead, reportWritten } from '../file-reports.ts'
import { isUsersFile } from '../modules/library.ts'

/**
 * Reports the files that the mocks read while they load, such as a document's `$ref`s or a fixture,
 * and those that they ever write. Returns how to say that loading is over.
 */
export function trackFiles(): () => void {
  let isLoading = true
  const read = (path: string): void => {
    if (isLoading) reportRead(path)
  }
  observe('readFile', 0, read)
  // A reader may look before it reads, and give up on a file that is missing.
  observe('stat', 0, read)
  observe('writeFile', 0, reportWritten)
  observe('appendFile', 0, reportWritten)
  observe('rename', 1, reportWritten)
  syncBuiltinESMExports()
  return () => void (isLoading = false)
}

let isObserving = false

/** Calls `listener` with one argument of a function of `fs`, in all three of its forms. */
function observe(name: string, position: number, listener: (path: string) => void): void {
  const apply = (original: Function, self: unknown, args: unknown[]): unknown => {
    const path = isObserving ? undefined : pathOf(args[position])
    if (path && isUsersFile(path)) {
      // The listener uses `fs` too.
      isObserving = true
      listener(path)
      isObserving = false
    }
    return Reflect.apply(original, self, args)
  }
  for (const [holder, key] of [
    [fs, name],
    [fs, `${name}Sync`],
    [fs.promises, name],
  ] as const) {
    Reflect.set(holder, key, new Proxy(Reflect.get(holder, key) as Function, { apply }))
  }
}

function pathOf(argument: unknown): string | undefined {
  if (typeof argument === 'string') return resolve(argument)
  return argument instanceof URL && argument.protocol === 'file:'
    ? fileURLToPath(argument)
    : undefined
}
