import { groupBy } from '../../core/base/group-by.ts'
import { fileSystem, stampOf } from '../../documents/file-system.ts'
import { locate, MAX_DOCUMENT_BYTES } from '../../documents/read.ts'
import { writeAtomically } from '../../documents/write.ts'
import { bytesOf } from './bytes.ts'
import { harOf, type Har, type HarEntry, type HarPair } from './har-format.ts'
import { formatHar } from './har-text.ts'
import { openArchive, type Archive } from './read-har.ts'

/** They differ on every call, and say nothing of the API. */
const VOLATILE_HEADER = /^(date|age|expires|server-timing|cf-ray|traceparent)$|-(date|id|time)$/

/** A HAR file that is being recorded to. */
export class CassetteFile {
  readonly name: string
  /** Absolute, so that a change of the working directory does not move it. */
  readonly #path: string
  /** What was there at the start. Undefined if there was no file. */
  readonly original: Archive | undefined
  /** The new entries, each at the place that its request took when it began. */
  readonly #added: Array<HarEntry | undefined> = []
  /** The entries that stay in front of the new ones. */
  #base: Har
  /** Old entries that may stand in for a new one, by what they hold. */
  readonly #reusable: Map<string, HarEntry[]>
  readonly #appends: boolean
  #stamp: string | undefined

  /** Throws if the file is there and is no HAR, because recording would destroy it. */
  constructor(file: string | URL, appends: boolean) {
    const { fs, url } = fileSystem(String(file))
    this.#path = url.fileURLToPath(locate(file).href)
    this.name = /^file:/i.test(String(file)) ? this.#path : String(file)
    this.#appends = appends
    this.#stamp = stampOf(this.#path)
    const exists = fs.existsSync(this.#path)
    this.original = exists ? { ...openArchive(this.#path), name: this.name } : undefined
    this.#base = (appends && this.original?.har) || harOf([])
    const old = !appends && this.original?.har.log._standin ? this.original.har.log.entries : []
    this.#reusable = groupBy(old, essenceOf)
  }

  /** Holds the next place, so that the order is that of the requests. Gives how to fill or empty it. */
  reserve(): (entry: HarEntry | undefined) => void {
    const place = this.#added.push(undefined) - 1
    let written: HarEntry | undefined
    return (entry) => {
      if (!entry && !written) return
      // With the old times kept, recording again changes only the entries that really changed.
      const old =
        entry && this.#reusable.size > 0 ? this.#reusable.get(essenceOf(entry)) : undefined
      this.#takeInOthersEntries()
      if (written && !this.#added[place]) this.#dropFromBase(written)
      const twin = old?.shift()
      // An entry from before chunks were kept gains them.
      const lacksChunks = entry?.response.content._chunks && !twin?.response.content._chunks
      written = this.#added[place] = twin && !lacksChunks ? twin : entry
      try {
        this.#save()
      } catch (error) {
        // Or an entry that does not fit would fail every later one too.
        this.#added[place] = undefined
        throw error
      }
    }
  }

  /** Another cassette on the same file may have added to it, and has kept what this one wrote. */
  #takeInOthersEntries(): void {
    const stamp = stampOf(this.#path)
    if (!this.#appends || !stamp || stamp === this.#stamp) return
    this.#base = openArchive(this.#path).har
    this.#added.fill(undefined)
  }

  /** For an entry of this cassette's that has come back from the file, with another's. */
  #dropFromBase(entry: HarEntry): void {
    const { log } = this.#base
    const text = JSON.stringify(entry)
    const entries = log.entries.filter((it) => JSON.stringify(it) !== text)
    this.#base = { ...this.#base, log: { ...log, entries } }
  }

  #save(): void {
    const { log } = this.#base
    const entries = [...log.entries, ...this.#added.filter((entry) => entry !== undefined)]
    const text = formatHar({ ...this.#base, log: { ...log, entries } })
    // A character takes up to three bytes, so only a long text has to be measured.
    if (text.length * 3 > MAX_DOCUMENT_BYTES && bytesOf(text).length > MAX_DOCUMENT_BYTES) {
      const limit = `${MAX_DOCUMENT_BYTES / 2 ** 20} MB`
      throw new Error(
        `it would be over ${limit}, and could not be read back. Record to several files`,
      )
    }
    writeAtomically(this.#path, text)
    this.#stamp = stampOf(this.#path)
  }
}

/** All that an entry says, bar when it happened and how the network cut it up. */
function essenceOf(entry: HarEntry | null): string {
  const isLasting = (header: HarPair | null): boolean => !VOLATILE_HEADER.test(header?.name ?? '')
  return JSON.stringify([entry?.request, entry?.response], (key, value: unknown) => {
    if (key === '_chunks') return undefined
    return key === 'headers' && Array.isArray(value) ? value.filter(isLasting) : value
  })
}
