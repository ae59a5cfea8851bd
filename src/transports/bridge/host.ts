import type { AddressInfo, Server, Socket } from 'node:net'
import { StandinError } from '../../core/base/errors.ts'
import type { Mock } from '../../core/dispatch/mock.ts'
import { builtin } from '../node/builtins.ts'
import { LOOPBACK } from '../node/socket-disguise.ts'
import { formatAddress } from './address.ts'
import { answerGuest } from './answer-guest.ts'
import { Channel } from './channel.ts'
import { BRIDGE_VERSION } from './protocol.ts'
import { socketWire } from './wire.ts'

/** Runs a callback in the async context, and so in the scope, in which a token was issued. */
export type InContext = (callback: () => Promise<void>) => Promise<void>

/** Lets other processes put requests to a mock. It keeps no process alive. */
export class BridgeHost {
  readonly #mock: Mock
  readonly #server: Server
  readonly #port: Promise<number>
  readonly #sockets = new Set<Socket>()
  readonly #contexts = new Map<string, InContext>()

  constructor(mock: Mock) {
    this.#mock = mock
    const server = builtin('net').createServer((socket) => void this.#serve(socket))
    this.#server = server
    this.#port = new Promise((resolve, reject) => {
      server.on('error', (cause) => {
        const message = `The bridge could not listen on ${LOOPBACK}: ${cause.message}. Allow this process to open a loopback port.`
        reject(new StandinError('ERR_STANDIN_BRIDGE', message, { cause }))
      })
      server.listen({ host: LOOPBACK, port: 0, exclusive: true }, () =>
        resolve((server.unref().address() as AddressInfo).port),
      )
    })
  }

  /** Gives an address with a new token. */
  async invite(inContext: InContext = (callback) => callback()): Promise<string> {
    const token = builtin('crypto').randomBytes(24).toString('base64url')
    this.#contexts.set(token, inContext)
    return formatAddress({ port: await this.#port, token })
  }

  /** The requests that are under way fail. */
  close(): void {
    this.#contexts.clear()
    for (const socket of this.#sockets) socket.destroy()
    this.#port.then(() => this.#server.close()).catch(() => {})
  }

  async #serve(socket: Socket): Promise<void> {
    this.#sockets.add(socket)
    socket.unref().on('close', () => this.#sockets.delete(socket))
    const channel = new Channel(
      socketWire(socket),
      () => new Error('The client closed the connection.'),
    )
    const refuse = (reason: string): void => {
      channel.send('verdict', { type: 'refused', reason })
      socket.destroySoon()
    }

    const request = await channel.next('request')
    if (!request) return void socket.destroy()
    if (request.version !== BRIDGE_VERSION) {
      return refuse(
        `it speaks version ${BRIDGE_VERSION} of the protocol, and this process version ${request.version}. Install the same standin for both`,
      )
    }
    const inContext = this.#contexts.get(request.token)
    if (!inContext) return refuse('the token is not one of its own. Call share() again')
    await inContext(() => answerGuest(this.#mock, channel, request)).catch(() => socket.destroy())
  }
}
