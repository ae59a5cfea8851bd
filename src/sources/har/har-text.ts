import type { Har, HarEntry } from './har-format.ts'

/** No string has a raw line end in JSON, so neither pattern can match within one. */
const PAIR = /\{\n +("(?:name|size)": .*,)\n +("(?:value|time)": .*)\n +\}/g
const NO_ENTRIES = '\n    "entries": []'

/** A cassette is written again after each response, with all but one entry as they were. */
const formatted = /* @__PURE__ */ new WeakMap<HarEntry, string>()

/** Indented, with one line for each header and chunk, so that a change reads well in a diff. */
export function formatHar(har: Har): string {
  const frame = JSON.stringify({ ...har, log: { ...har.log, entries: [] } }, null, 2)
  const entries = har.log.entries.map(formatEntry).join(',')
  return `${frame.replace(NO_ENTRIES, () => `\n    "entries": [${entries}\n    ]`)}\n`
}

function formatEntry(entry: HarEntry): string {
  const text =
    formatted.get(entry) ??
    `\n${JSON.stringify(entry, null, 2)}`.replace(PAIR, '{ $1 $2 }').replaceAll('\n', '\n      ')
  // Another tool's file may hold anything in place of an entry, and that is kept too.
  if (Object(entry) === entry) formatted.set(entry, text)
  return text
}
