import { describeValue } from '../../core/base/errors.ts'
import { warn } from '../../core/base/log.ts'
import { invalidOption } from '../../core/base/option-check.ts'
import { tagOf } from '../../core/http/body.ts'
import { decodeDocument } from '../../documents/decode.ts'
import { invalidDocument, type TextDocument } from '../../documents/document-error.ts'
import { parseJson } from '../../documents/json.ts'
import { readFileDocument } from '../../documents/read.ts'
import { FORMAT_VERSION, type Har } from './har-format.ts'
import { BrokenEntry, readEntry } from './read-entry.ts'
import type { Traffic } from './traffic.ts'

/** The parsed archive, its text or its bytes. In Node, also its path or `file:` URL. */
export type HarSource = { readonly log: object } | string | URL | Uint8Array | ArrayBuffer

export interface Archive {
  /** For messages. */
  readonly name: string
  /** As it was read. Only `log.entries` is known to be there. */
  readonly har: Har
}

const UNNAMED = 'the HAR'
const MOST_REPORTED = 5

export function openArchive(source: HarSource): Archive {
  const document = documentOf(source)
  const name = document?.name ?? UNNAMED
  const parsed = (document ? parseJson(document) : source) as Partial<Har> & { default?: Har }
  // What `await import('./a.json')` gives.
  const har = parsed?.log ? parsed : parsed?.default
  if (!Array.isArray(har?.log?.entries)) {
    throw invalidDocument(
      name,
      'This is not an HTTP Archive: it has no array at /log/entries. Export it as HAR.',
    )
  }
  const version = har.log._standin?.version ?? FORMAT_VERSION
  if (!(version <= FORMAT_VERSION)) {
    throw invalidDocument(
      `${name}#/log/_standin/version`,
      `The format's version is ${describeValue(version)}, and this release reads up to ${FORMAT_VERSION}. Upgrade standin.`,
    )
  }
  return { name, har: har as Har }
}

/** What can be replayed, in the order in which it was sent. A broken entry is reported and left out. */
export function trafficIn({ name, har: { log } }: Archive): Traffic[] {
  const isOwn = log._standin !== undefined
  const broken: BrokenEntry[] = []
  const traffic = log.entries.flatMap((entry, position) => {
    try {
      return readEntry(entry, `${name}#/log/entries/${position}`, isOwn) ?? []
    } catch (error) {
      if (!(error instanceof BrokenEntry)) throw error
      broken.push(error)
      return []
    }
  })
  if (broken[0] && traffic.length === 0) throw invalidDocument(broken[0].where, broken[0].message)
  if (broken.length > 0) {
    const lines = broken.slice(0, MOST_REPORTED).map((it) => `\n  ${it.where}: ${it.message}`)
    warn(`${broken.length} of the entries cannot be replayed. The others are.${lines.join('')}`)
  }
  // Other tools may list entries as they ended. Ours are in order, whatever a fake clock said.
  const isSortable = !isOwn && traffic.every(({ startedAt }) => !Number.isNaN(startedAt))
  return isSortable ? traffic.sort((a, b) => a.startedAt - b.startedAt) : traffic
}

function documentOf(source: HarSource): TextDocument | undefined {
  if (ArrayBuffer.isView(source)) return decodeDocument(UNNAMED, source)
  if (tagOf(source) === 'ArrayBuffer') return documentOf(new Uint8Array(source as ArrayBuffer))
  if (tagOf(source) === 'Object') return undefined
  if (typeof source !== 'string' && tagOf(source) !== 'URL') {
    throw invalidOption(
      `A HAR is given as an object, as text, as bytes or by its path, but this is ${describeValue(source)}.`,
    )
  }
  const text = String(source)
  if (/^\s*(\{|$)|\n/.test(text)) return decodeDocument(UNNAMED, text)
  if (/^(https?|blob|data):/i.test(text)) {
    throw invalidOption(
      'A HAR at a URL has to be downloaded first: fromHar(await (await fetch(url)).arrayBuffer()).',
    )
  }
  return readFileDocument(text)
}
