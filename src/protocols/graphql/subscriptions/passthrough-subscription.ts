import { createEvent } from '../../standard-event.ts'
import type { Channel } from './channel.ts'
import type { CompleteFrame, ErrorFrame, NextFrame } from './frames.ts'

export type GraphQLPassthroughSubscriptionEventMap = {
  connection_ack: MessageEvent<null>
  next: MessageEvent<NextFrame>
  error: MessageEvent<ErrorFrame>
  complete: MessageEvent<CompleteFrame>
}

/** A subscription on the real server. What it says reaches the client unless it is prevented. */
export class GraphQLPassthroughSubscription {
  readonly #channel: Channel
  readonly #target = new EventTarget()

  /** @internal */
  constructor(channel: Channel) {
    this.#channel = channel
    if (!channel.isOpen) return
    channel.wire.upstream.subscribe(channel.frame, {
      onAcknowledged: () => this.#emit('connection_ack', null),
      onFrame: (frame) => {
        if (this.#emit(frame.type, frame)) channel.send(frame)
      },
    })
  }

  addEventListener<Type extends keyof GraphQLPassthroughSubscriptionEventMap>(
    type: Type,
    listener: (event: GraphQLPassthroughSubscriptionEventMap[Type]) => unknown,
  ): void {
    this.#target.addEventListener(type, async (event) => {
      try {
        await listener(event as GraphQLPassthroughSubscriptionEventMap[Type])
      } catch (error) {
        this.#channel.crash(error)
      }
    })
  }

  /** Stops the real subscription. The client's stays open. */
  unsubscribe(): void {
    // Once it has ended, the client may have given its id to another.
    if (this.#channel.isOpen) this.#channel.wire.upstream.unsubscribe(this.#channel.frame.id)
  }

  /** Says whether the default should happen. */
  #emit(type: string, data: unknown): boolean {
    return this.#target.dispatchEvent(createEvent(globalThis.MessageEvent, type, true, { data }))
  }
}
