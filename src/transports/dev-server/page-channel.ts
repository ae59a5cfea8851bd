import type { IncomingMessage } from 'node:http'
import type { Socket } from 'node:net'
import { closure } from '../../protocols/websocket/peer.ts'
import { acceptKeyOf } from '../../protocols/websocket/upgrade.ts'
import { answerGuest } from '../bridge/answer-guest.ts'
import { Channel } from '../bridge/channel.ts'
import type { Wire } from '../bridge/wire.ts'
import { serialiseHead } from '../node/raw-headers.ts'
import { FramedSocket } from '../node/websocket/framed-socket.ts'
import type { DevMock } from './dev-mock.ts'
import { Multiplexer } from './multiplexer.ts'
import type { Notice } from './paths.ts'

const INVALID_DATA = 1007

/** Accepts a page's WebSocket, and answers the requests that come over it. */
export async function acceptChannel(
  dev: DevMock,
  origin: string,
  { headers }: IncomingMessage,
  socket: Socket,
): Promise<void> {
  socket.setNoDelay().on('error', () => {})
  const head = serialiseHead('HTTP/1.1 101 Switching Protocols', [
    ['upgrade', 'websocket'],
    ['connection', 'upgrade'],
    ['sec-websocket-accept', await acceptKeyOf(headers['sec-websocket-key']!)],
  ])
  socket.write(head)

  async function answer(wire: Wire): Promise<void> {
    const channel = new Channel(wire, () => new Error('The page has gone.'))
    const request = await channel.next('request')
    if (request) await answerGuest(dev.forPage(origin), channel, request)
  }

  const wires = new Multiplexer(
    (message) => framed.send(message),
    (wire) => void answer(wire).catch(wire.close),
  )
  const tell = (): void => framed.send(JSON.stringify({ problem: dev.problem } satisfies Notice))
  const framed: FramedSocket = new FramedSocket(socket, 'server', {
    onMessage(data): void {
      try {
        wires.receive(data as Uint8Array)
      } catch {
        framed.close(closure(INVALID_DATA, 'This is no message of a standin page.'))
      }
    },
    onClose(): void {
      dev.problemListeners.delete(tell)
      wires.closeAll()
    },
  })
  dev.problemListeners.add(tell)
  tell()
}
