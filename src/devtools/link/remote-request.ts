import type { JournalFrame } from '../../core/journal/journal-entry.ts'
import type { WireFrame, WireRequest } from '../../steering/wire.ts'
import type { Entry, RemoteContent } from '../log/entry.ts'
import { rebuildRequest, rebuildResponse } from '../log/rebuilt-message.ts'
import type { Channel } from './channel.ts'
import { RemoteBody } from './remote-body.ts'

const NOT_LOADED = { request: undefined, response: undefined }

/** A request in another process. Its entry stays one object, by which the list knows its row. */
export class RemoteRequest implements RemoteContent {
  readonly entry = {} as Entry
  readonly #channel: Channel
  readonly #bodies: Record<'request' | 'response', RemoteBody>
  readonly #frames: JournalFrame[] = []
  #loadingFrames: Promise<void> = Promise.resolve()
  #loadingDecoded: Promise<void> = Promise.resolve()
  #decodedRevision: number | undefined
  #wire: WireRequest

  constructor(channel: Channel, wire: WireRequest) {
    this.#channel = channel
    this.#wire = wire
    const bodyOf = (of: string): RemoteBody =>
      new RemoteBody(async (from) =>
        (await channel.call('body', { query: { id: wire.id, of, from } })).arrayBuffer(),
      )
    this.#bodies = { request: bodyOf('request'), response: bodyOf('response') }
    this.update(wire)
  }

  update(wire: WireRequest): void {
    this.#wire = wire
    const { id, side, startedAt, duration, outcome, answerer, diagnosis, frameCount } = wire
    const { request, response } = this.#bodies
    request.update(wire.request)
    if (wire.response) response.update(wire.response)
    Object.assign(this.entry, {
      id,
      side,
      startedAt,
      duration,
      outcome,
      answerer,
      diagnosis,
      frameCount,
      request: rebuildRequest(wire.request, () => request.open()),
      response: wire.response && rebuildResponse(wire.response, () => response.open()),
      handler: undefined,
      error: wire.error && Object.assign(new Error(), wire.error),
      operation: wire.operation && { ...wire.operation, variables: {} },
      decoded: wire.decodedRevision ? (this.entry.decoded ?? NOT_LOADED) : undefined,
      decodedRevision: wire.decodedRevision,
      frames: frameCount === undefined ? undefined : this.#frames,
      remote: this,
    } satisfies Entry)
  }

  abandon(): void {
    for (const body of Object.values(this.#bodies)) body.abandon()
  }

  responseSize(): number | undefined {
    const { response } = this.#wire
    return response?.body === 'whole' ? response.size : undefined
  }

  /** A body that cannot be fetched fails when it is read, which is where that is reported. */
  loadBodies(mostBytes = Infinity): Promise<unknown> {
    const { request, response } = this.#bodies
    const isWanted = (this.#wire.response?.size ?? 0) <= mostBytes
    return Promise.allSettled([request.load(), isWanted && response.load()])
  }

  loadDecoded(): Promise<void> {
    const load = async (): Promise<void> => {
      const { id, decodedRevision } = this.#wire
      if (decodedRevision === this.#decodedRevision) return
      const response = await this.#channel.call('decoded', { query: { id } })
      Object.assign(this.entry, { decoded: await response.json() })
      this.#decodedRevision = decodedRevision
    }
    // One after another, or an older reading could replace a newer one.
    return (this.#loadingDecoded = this.#loadingDecoded.then(load, load))
  }

  loadFrames(): Promise<void> {
    const load = async (): Promise<void> => {
      const { id, frameCount = 0 } = this.#wire
      const from = this.#frames.length
      if (from >= frameCount) return
      const response = await this.#channel.call('frames', { query: { id, from } })
      for (const frame of (await response.json()) as WireFrame[]) this.#frames.push(frameOf(frame))
    }
    // One after another, or two calls would fetch the same frames.
    return (this.#loadingFrames = this.#loadingFrames.then(load, load))
  }
}

function frameOf({ from, at, data, isBinary }: WireFrame): JournalFrame {
  return { from, at, data: isBinary ? Uint8Array.from(atob(data), (it) => it.charCodeAt(0)) : data }
}
