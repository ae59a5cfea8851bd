import type { Readable } from 'node:stream'
import { StandinError } from '../../core/base/errors.ts'
import { abandon, type Verdict } from '../../core/exchange/network.ts'
import { RETAINED_BYTES } from '../../core/http/replayable-stream.ts'
import { builtin } from './builtins.ts'
import { observeResponse, type BodyCopier, type RealHead } from './observed-response.ts'
import type { ConnectionPass } from './tickets.ts'

/**
 * Watches a request that its client sends to the real server by itself. The client is never made
 * to wait, so the response may arrive before the verdict that says who wants to see it.
 */
export class DirectRequest implements BodyCopier {
  #pass: ConnectionPass | undefined
  #copier: BodyCopier | undefined
  #hasHead = false
  /** What happened before the verdict came. */
  #backlog: Array<() => void> | undefined = []

  /** `stop` ends the request, should a handler that was added at the last moment answer it. */
  constructor(verdict: Verdict | Promise<Verdict>, stop: (error: Error) => void) {
    const accept = (reached: Verdict): void => {
      if (reached.type === 'pass') this.#pass = reached
      else stop(tooLate(reached))
      const backlog = this.#backlog!
      this.#backlog = undefined
      for (const step of backlog) this.#whenDecided(step)
    }
    if ('then' in verdict) void verdict.then(accept)
    else accept(verdict)
  }

  head(head: RealHead): void {
    this.#hasHead = true
    this.#whenDecided(() => (this.#copier = observeResponse(this.#pass!, head)))
  }

  write(chunk: Uint8Array): void {
    this.#whenDecided(() => this.#copier?.write(chunk))
  }

  end(): void {
    this.#whenDecided(() => (this.#hasHead ? this.#copier?.end() : this.#pass!.observe?.()))
  }

  fail(): void {
    this.#whenDecided(() => (this.#hasHead ? this.#copier?.fail() : this.#pass!.observe?.()))
  }

  #whenDecided(step: () => void): void {
    if (this.#backlog) this.#backlog.push(step)
    else if (this.#pass) step()
  }
}

function tooLate(verdict: Verdict): Error {
  if (verdict.type === 'fail' && verdict.error) return verdict.error
  abandon(verdict)
  return new StandinError(
    'ERR_STANDIN_UNHANDLED_REQUEST',
    'The request was already on its way to the real server when the mocks answered it, so it was stopped. Add the handler before the request is made.',
  )
}

/** Collects what a client uploads, for the journal. It gives up rather than slow the client. */
export function createUploadCopy(): BodyCopier & { body: Readable } {
  const body = new (builtin('stream').Readable)({ read(): void {} }).on('error', () => {})
  let isOpen = true
  const finish = (isWhole: boolean): void => {
    if (isOpen && isWhole) body.push(null)
    else if (isOpen) body.destroy(new Error('The upload broke off, or is too large to keep.'))
    isOpen = false
  }
  return {
    body,
    write(chunk): void {
      if (isOpen) body.push(builtin('buffer').Buffer.from(chunk))
      if (body.readableLength > RETAINED_BYTES) finish(false)
    },
    end: () => finish(true),
    fail: () => finish(false),
  }
}
