import type { Socket } from 'node:net'
import { web } from '../../core/base/platform.ts'
import { dispatch } from '../../core/dispatch/dispatch.ts'
import type { Mock } from '../../core/dispatch/mock.ts'
import type { Pass, Verdict } from '../../core/exchange/network.ts'
import { isStream } from '../../core/http/body.ts'
import { sourceOf } from '../../core/http/response-source.ts'
import { allowingMisses, withAppsMocks } from '../app-under-test.ts'
import { builtin } from '../node/builtins.ts'
import { unhooked } from '../node/http1/client-request-hook.ts'
import { toMessage } from '../node/mocked-message.ts'
import { ParsedRequest } from '../node/parsed-request.ts'
import { toRecord } from '../node/raw-headers.ts'
import { answerHandshake, isWebSocketHandshake } from '../node/websocket/upgrade.ts'
import type { Channel } from './channel.ts'
import { responseOf, toWireError, type Messages } from './protocol.ts'

/** Shows a guest's request to the handlers, and sends back their verdict. The guest hangs up. */
export async function answerGuest(
  mock: Mock,
  channel: Channel,
  { method, url, lines, hasBody, hasOwnMocks, isToItself, page }: Messages['request'],
): Promise<void> {
  const { Readable } = builtin('stream')
  const body = hasBody ? Readable.from(channel.inflow('request').stream) : undefined
  let isBeingRead = false
  const onBodyRead = (): void => {
    if (!isBeingRead) channel.send('reading', true)
    isBeingRead = true
  }
  if (page?.cookies) lines = [...lines, ['cookie', page.cookies]]
  const request = new ParsedRequest({ method, url, lines, body, onBodyRead })
  if (page) request.markAsFromPage(page.destination, page.credentials)
  // A guest hangs up once it has a whole answer. A stream or a real response may go on for long.
  let noteSent!: () => void
  request.delivered = Promise.race([channel.closed, new Promise<void>((done) => (noteSent = done))])
  let isAnswered = false
  void channel.closed.then(() => isAnswered || request.abort())

  const offer = async (): Promise<boolean> => {
    channel.send('offer', true)
    return (await channel.next('taken')) ?? false
  }
  const asked = isToItself ? allowingMisses(mock) : mock
  const mocks = hasOwnMocks ? withAppsMocks(asked, offer) : [asked]
  const verdict = await (isWebSocketHandshake({ method, headers: toRecord(lines) })
    ? upgrade(mocks, channel, request)
    : dispatch(mocks, request))

  isAnswered = verdict?.type !== 'respond'
  const isWhole = verdict?.type === 'respond' && sourceOf(verdict.response)?.body !== undefined
  if (!isWhole && verdict?.type !== 'fail') noteSent()
  if (!verdict) return channel.send('verdict', { type: 'upgrade' })
  if (verdict.type === 'pass') return pass(channel, verdict)
  if (verdict.type === 'fail') {
    const [error, cause] = [verdict.error, verdict.cause].map(toWireError)
    return channel.send('verdict', { type: 'fail', error, cause, fault: verdict.fault })
  }
  if (verdict.fault) return channel.send('verdict', { type: 'truncate' })
  isAnswered = await respond(channel, verdict.response, method)
}

/** Says whether the guest took all of it. */
async function respond(channel: Channel, response: Response, method: string): Promise<boolean> {
  const { lines, body, trailers } = toMessage(response, method)
  const { status, statusText } = response
  const head = { status, statusText, lines, hasBody: body !== null }
  const isWhole = !isStream(body)
  channel.send('verdict', { type: 'respond', head, isWhole, hasTrailers: Boolean(trailers) })
  if (body !== null) {
    const stream = isStream(body) ? body : new web.Response(body as BodyInit).body!
    if (!(await channel.outflow('response', stream).done)) return false
  }
  if (trailers) channel.send('trailers', await trailers())
  return true
}

async function pass(channel: Channel, verdict: Pass): Promise<void> {
  const { headerEdits, bypassed, observe } = verdict
  const isObserved = observe !== undefined
  channel.send('verdict', { type: 'pass', headerEdits: [...headerEdits], bypassed, isObserved })
  if (!observe) return
  const head = await channel.next('real')
  observe(head ? responseOf(head, head.hasBody ? channel.inflow('real').stream : null) : undefined)
}

/** Gives no verdict if WebSocket handlers have taken the connection, whose bytes then cross as they are. */
async function upgrade(
  mocks: readonly Mock[],
  channel: Channel,
  request: ParsedRequest,
): Promise<Verdict | undefined> {
  const { Duplex, PassThrough } = builtin('stream')
  const [fromClient, toClient] = [new PassThrough(), new PassThrough()]
  const socket = Duplex.from({ readable: fromClient, writable: toClient }) as Socket
  const client = builtin(request.url.startsWith('https:') ? 'https' : 'http')
  const verdict = await answerHandshake({
    request,
    target: request.url.slice(new URL(request.url).origin.length),
    socket,
    ask: (handshake, decide = dispatch) => decide(mocks, handshake),
    startReal: ({ method, path, lines }) =>
      unhooked(() => client.request(request.url, { method, path, headers: toRecord(lines) })),
  })
  if (!verdict) {
    const farEnd = Duplex.from({ readable: toClient, writable: fromClient }).on('error', () => {})
    void channel.splice(farEnd, 'to-client', 'from-client')
  }
  return verdict
}
