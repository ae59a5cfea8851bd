import { bareMessageOf } from '../../core/base/errors.ts'
import type { AnyHandler } from '../../core/handlers/any-handler.ts'
import { notCompared, type Finding } from './finding.ts'

/** What has been found out about each handler. */
export class Results {
  readonly #findings = new Map<AnyHandler, Map<string, Finding>>()
  readonly #compared = new Set<AnyHandler>()

  /** Runs a comparison. It may meet a broken part of a document, which is read only when needed. */
  compare(handler: AnyHandler, find: () => readonly Finding[]): void {
    try {
      this.add(handler, ...find())
      this.#compared.add(handler)
    } catch (error) {
      if ((error as { code?: string }).code !== 'ERR_STANDIN_INVALID_DOCUMENT') throw error
      this.skip(handler, bareMessageOf(error))
    }
  }

  skip(handler: AnyHandler, reason: string): void {
    this.add(handler, notCompared(reason))
  }

  add(handler: AnyHandler, ...findings: Finding[]): void {
    const known = this.#findings.get(handler) ?? new Map<string, Finding>()
    this.#findings.set(handler, known)
    for (const finding of findings) known.set(JSON.stringify(finding), finding)
  }

  /** Gives each handler of which nothing has been said a reason for that. */
  skipRest(handlers: readonly AnyHandler[], reasonFor: (handler: AnyHandler) => string): void {
    for (const handler of handlers.filter((it) => !this.#findings.has(it))) {
      this.skip(handler, reasonFor(handler))
    }
  }

  isCompared(handler: AnyHandler): boolean {
    return this.#compared.has(handler)
  }

  findingsOf(handler: AnyHandler): Finding[] {
    return [...(this.#findings.get(handler)?.values() ?? [])]
  }
}
