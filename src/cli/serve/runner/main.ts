// The process that runs one version of the mocks. It gets its connections from `Supervisor`.
import type { Socket } from 'node:net'
import { format } from 'node:util'
import { logError } from '../../../core/base/log.ts'
import { redactUrl } from '../../../core/http/redaction.ts'
import { createMock } from '../../../core/mock/create-mock.ts'
import { connectionsOf } from '../../../core/scope/connections.ts'
import { createHttpServer } from '../../../transports/http-server/http-server.ts'
import { followExchanges } from '../../../transports/node/exchange-context.ts'
import { GRACE_MS, type Order, type Report } from '../messages.ts'
import type { ServeOptions } from '../options.ts'
import { printableBlock } from '../output.ts'
import { redirectBypasses } from './bypasses.ts'
import { Connections } from './connections.ts'
import { describeFailure, loadHandlers } from './load.ts'
import { Origins } from './origins.ts'
import { Visit } from './visit.ts'

const options = JSON.parse(process.argv[2]!) as ServeOptions

function report(message: Report): void {
  process.send!(message, undefined, undefined, () => {})
}

/** standin's messages quote errors, and an error may quote what a client sent. */
function guardConsole(): void {
  for (const level of ['warn', 'error'] as const) {
    const print = console[level]
    console[level] = (...args: unknown[]): void => {
      const text = format(...args)
      return text.startsWith('[standin]') ? print('%s', printableBlock(text)) : print(...args)
    }
  }
}

async function serve(): Promise<string[]> {
  const handlers = await loadHandlers(options)
  const recorder = options.record
    ? (await import('./recording.ts')).recorderFor(options.record)
    : undefined
  const mock = createMock('serve', handlers)
  const site = { options, mock, origins: new Origins(handlers), recorder }
  const connections = new Connections()
  const server = createHttpServer((url, incoming, outgoing) => {
    connections.noteRequest(outgoing)
    return new Visit(site, url, incoming, outgoing).call
  })

  process.on('uncaughtException', (error) => logError('The mocks threw outside a request.', error))
  process.on('message', (order: Order, socket?: Socket) => {
    if (order === 'serve' && socket) server.emit('connection', connections.add(socket))
    if (order === 'drain') connections.drain()
    if (order === 'retire' || order === 'stop') {
      for (const close of connectionsOf(mock.scope())) close()
      // A turn later, since a stream is recorded when it hears that its client has gone.
      void connections.close({ atOnce: order === 'stop' }).then(() => setImmediate(process.exit))
      setTimeout(process.exit, GRACE_MS)
      report({ type: 'retired' })
    }
  })
  return handlers.map(({ info }) => redactUrl(info?.header ?? 'a handler'))
}

// Ctrl-C reaches the whole process group, and stopping is up to the supervisor.
process.on('SIGINT', () => {}).on('disconnect', () => process.exit())
guardConsole()
followExchanges()
redirectBypasses()
serve().then(
  (routes) => report({ type: 'loaded', routes }),
  (error: unknown) => report({ type: 'failed', problem: describeFailure(error) }),
)
