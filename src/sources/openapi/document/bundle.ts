import { bareMessageOf, StandinError } from '../../../core/base/errors.ts'
import { redactUrl } from '../../../core/http/redaction.ts'
import { invalidDocument } from '../../../documents/document-error.ts'
import { readDocument } from '../../../documents/read.ts'
import { asObject, own } from '../json.ts'
import { LIMITS } from '../limits.ts'
import { decodeLeniently, keysOf, pointerTo } from '../pointer.ts'
import {
  BUNDLE_KEY,
  BUNDLE_VERSION,
  child,
  pointsAtNothing,
  refOf,
  type Located,
  type OpenApiDocument,
} from './document.ts'
import { parseDocument } from './parse.ts'
import type { RefPolicy } from './ref-policy.ts'
import { RefScan, resolveUrl, type RefSite } from './ref-scan.ts'

const PARALLEL_READS = 16

/** Takes the files that a document refers to into it, and points its references at them. */
export class Bundler {
  /** Every file that was asked for, found or not. */
  readonly requested: URL[] = []
  readonly #document: OpenApiDocument
  readonly #rootUrl: string
  readonly #policy: RefPolicy
  readonly #scan = new RefScan()
  /** Why a file could not be had, by its URL. */
  readonly #refusals = new Map<string, string>()
  /** Their keys in the bundle. */
  readonly #downloaded = new Set<string>()
  #characters = 0

  constructor(document: OpenApiDocument, rootUrl: string, policy: RefPolicy) {
    this.#document = document
    this.#rootUrl = rootUrl
    this.#policy = policy
  }

  async run(): Promise<void> {
    const document = this.#document
    const { sites, resources } = this.#scan
    const self = resolveUrl(String(document.root.$self ?? ''), this.#rootUrl)
    for (const url of [this.#rootUrl, self?.href]) if (url) resources.set(url, document.at())
    this.#scan.scan(document.at(), this.#rootUrl)

    const linked: Array<{ site: RefSite; written: string }> = []
    while (sites.length > 0) {
      const round = sites
        .splice(0)
        .filter((site) => this.#mayLeave(site))
        .map((site) => ({ site, ...addressOf(site) }))
      const files = [...new Set(round.map(({ file }) => file))].filter(
        (file) => file && !resources.has(file) && !this.#refusals.has(file),
      )
      while (files.length > 0) {
        const batch = files.splice(0, PARALLEL_READS)
        const contents = await Promise.all(batch.map((file) => this.#read(file)))
        // In order, so that the bundle is the same whichever download ends first.
        batch.forEach((file, index) => this.#embed(file, contents[index]))
      }
      for (const { site, file, fragment } of round) {
        linked.push({ site, written: site.holder[site.key] as string })
        this.#link(site, file, fragment)
      }
    }

    const sound = new Set<string>()
    for (const { site, written } of linked) {
      const ref = site.holder[site.key] as string
      if (sound.has(ref) || document.find(ref)) sound.add(ref)
      else if (!site.isDoubtful) {
        const refusal = this.#refusals.get(addressOf(site).file)
        document.brokenRefs.set(site.pointer, refusal ?? pointsAtNothing(written))
      }
    }
  }

  /** What was downloaded has no business with local files, even the project's own. */
  #mayLeave(site: RefSite): boolean {
    const [key, , source = ''] = keysOf(site.pointer)
    const isDownloaded = key === BUNDLE_KEY && this.#downloaded.has(source)
    if (!isDownloaded || !addressOf(site).file.startsWith('file:')) return true
    const reason = 'This $ref leads from a download to a local file. Point it at an HTTP URL.'
    if (!site.isDoubtful) this.#document.brokenRefs.set(site.pointer, reason)
    return false
  }

  #link(site: RefSite, file: string, fragment: string): void {
    const { resources } = this.#scan
    const isPointer = /^(\/|$)/.test(fragment)
    const resource = resources.get(isPointer ? file : `${file}#${fragment}`)
    if (!resource) return
    const keys = isPointer ? keysOf(fragment) : []
    const pointer = pointerTo(resource.pointer, ...keys)
    // Within a schema that has an `$id`, authors still write `#/components/…` and mean the root.
    if (keys.length > 0 && own(resource.value, keys[0]!) === undefined) {
      if (this.#document.find(site.holder[site.key] as string)) return
    }
    site.holder[site.key] = `#${pointer.replace(/%/g, '%25')}`
    if (site.isDoubtful && site.key === '$ref') return
    // A pointer may lead on through a reference, which has to be followed first.
    const step = (at: Located, key: string): Located =>
      own(at.value, key) === undefined && refOf(at.value) ? at : child(at, key)
    this.#scan.scan(keys.reduce(step, resource), file)
  }

  async #read(file: string): Promise<unknown> {
    const url = new URL(file)
    const objection = this.#policy.objection(url)
    if (objection) return void this.#refusals.set(file, objection)
    if (this.requested.push(url) > LIMITS.files) throw this.#overLimit(`${LIMITS.files} files`)
    try {
      // A redirect could lead anywhere, allowed or not.
      const read = await readDocument(url, { redirect: 'error' })
      this.#characters += read.text.length
      if (this.#characters > LIMITS.characters) throw this.#overLimit('256 MB')
      return parseDocument(read)
    } catch (error) {
      const isMissing =
        error instanceof StandinError && error.code === 'ERR_STANDIN_UNREADABLE_DOCUMENT'
      if (!isMissing) throw error
      return void this.#refusals.set(file, `This $ref cannot be followed. ${bareMessageOf(error)}`)
    }
  }

  #embed(file: string, value: unknown): void {
    if (value === undefined) return
    const { root } = this.#document
    root[BUNDLE_KEY] ??= { version: BUNDLE_VERSION, files: {} }
    const files = asObject(own(root[BUNDLE_KEY], 'files'))
    let key = relativeName(file, this.#rootUrl)
    while (Object.hasOwn(files, key)) key += '+'
    files[key] = value
    if (!file.startsWith('file:')) this.#downloaded.add(key)
    this.#scan.resources.set(file, { value, pointer: pointerTo('', BUNDLE_KEY, 'files', key) })
  }

  #overLimit(limit: string): StandinError {
    return invalidDocument(
      this.#document.name,
      `With all that it refers to, it is over the limit of ${limit}. Trim it or split it.`,
    )
  }
}

/** `file` is empty for a reference that is no URL. */
function addressOf({ holder, key, base }: RefSite): { file: string; fragment: string } {
  const [path = '', ...fragment] = (holder[key] as string).trim().split('#')
  const file = path === '' ? base : (resolveUrl(path, base)?.href ?? '')
  return { file, fragment: decodeLeniently(fragment.join('#')) }
}

/** Relative, so that a bundle is the same on every machine. */
function relativeName(file: string, rootUrl: string): string {
  const [to, from] = [file.split('/'), rootUrl.split('/').slice(0, -1)]
  let shared = 0
  while (shared < from.length && to[shared] === from[shared]) shared++
  if (shared < 3) return redactUrl(file)
  const ascent = '../'.repeat(from.length - shared) || './'
  return decodeLeniently(ascent + to.slice(shared).join('/').replace(/\?.*/, ''))
}
