import type { Mock } from '../../../core/dispatch/mock.ts'
import { mocksCovering } from '../arrival.ts'
import { isData, snapshot } from '../data.ts'
import { CLOSED, CLOSING, CONNECTING, OPEN } from '../peer.ts'
import { parseClosure, parseProtocols, parseSocketUrl } from './socket-arguments.ts'
import { SocketLine, type SocketRequest } from './socket-line.ts'

/** Wraps the making of a real socket, for a transport that must not intercept it again. */
export type AroundDial = (url: URL, dial: () => WebSocket) => WebSocket

/**
 * Makes a `WebSocket` class whose connections go to the handlers. It is made when it is needed,
 * because `EventTarget` may be missing on import, or be a DOM emulator's by now.
 */
export function createSocketClass(
  Real: typeof WebSocket,
  currentMocks: () => readonly Mock[],
  aroundDial: AroundDial = (_, dial) => dial(),
  findDetour?: SocketRequest['findDetour'],
): typeof WebSocket {
  class MockedWebSocket extends EventTarget {
    readonly #url: string
    readonly #line!: SocketLine
    #binaryType: BinaryType = 'blob'

    constructor(...args: ConstructorParameters<typeof WebSocket>) {
      super()
      const url = parseSocketUrl(args[0])
      const mocks = mocksCovering(currentMocks(), url.href)
      const [, ...options] = args
      this.#url = url.href
      // A subclass needs an instance of its own, so it is let through by the line.
      if (mocks.length === 0 && new.target === MockedWebSocket) return new Real(...args) as never
      this.#line = new SocketLine(this as unknown as WebSocket, {
        url,
        protocols: parseProtocols(args[1]),
        mocks,
        findDetour,
        createReal: (href = url.href) => aroundDial(url, () => new Real(href, ...options)),
      })
    }

    static override [Symbol.hasInstance](candidate: unknown): boolean {
      const isOwn = Object.prototype.isPrototypeOf.call(this.prototype, Object(candidate))
      return isOwn || (this === MockedWebSocket && candidate instanceof Real)
    }

    get url(): string {
      return this.#url
    }

    get readyState(): number {
      return this.#line.readyState
    }

    get protocol(): string {
      return this.#line.protocol
    }

    get extensions(): string {
      return this.#line.direct?.extensions ?? ''
    }

    get bufferedAmount(): number {
      return this.#line.bufferedAmount
    }

    get binaryType(): BinaryType {
      return this.#binaryType
    }

    set binaryType(type: BinaryType) {
      if (type !== 'blob' && type !== 'arraybuffer') return
      this.#binaryType = type
      this.#line.onBinaryType()
    }

    send(data: unknown): void {
      if (this.readyState === CONNECTING) {
        throw new DOMException(
          `The WebSocket to ${this.#url} is still connecting. Wait for its "open" event.`,
          'InvalidStateError',
        )
      }
      this.#line.onSend(isData(data) ? snapshot(data) : String(data))
    }

    close(code?: number, reason?: string): void {
      const how = parseClosure(code, reason)
      this.#line.onClose(how, (real) => real.close(code, reason))
    }
  }

  const { prototype } = MockedWebSocket
  const states = { CONNECTING, OPEN, CLOSING, CLOSED }
  for (const type of ['open', 'message', 'error', 'close']) defineEventHandler(prototype, type)
  Object.assign(prototype, states)
  Object.defineProperty(prototype, Symbol.toStringTag, { value: 'WebSocket', configurable: true })
  Object.defineProperty(MockedWebSocket, 'name', { value: 'WebSocket' })
  return Object.assign(MockedWebSocket, states) as unknown as typeof WebSocket
}

/** Defines `onopen` or one of its siblings. */
function defineEventHandler(prototype: EventTarget, type: string): void {
  const handlers = new WeakMap<EventTarget, EventListener | null>()
  Object.defineProperty(prototype, `on${type}`, {
    enumerable: true,
    configurable: true,
    get(this: EventTarget) {
      return handlers.get(this) ?? null
    },
    set(this: EventTarget, handler: unknown) {
      if (!handlers.has(this)) {
        this.addEventListener(type, (event) => handlers.get(this)?.call(this, event))
      }
      handlers.set(this, typeof handler === 'function' ? (handler as EventListener) : null)
    },
  })
}
