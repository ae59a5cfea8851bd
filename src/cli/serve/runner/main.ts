// The process that runs one version of the mocks. It gets its connections from `Supervisor`.
import type { Socket } from 'node:net'
import { resolve } from 'node:path'
import { format } from 'node:util'
import { logError } from '../../../core/base/log.ts'
import type { HandlerList } from '../../../core/handlers/handler-list.ts'
import { redactUrl } from '../../../core/http/redaction.ts'
import { createMock } from '../../../core/mock/create-mock.ts'
import { createMockApi, type MockApi } from '../../../core/mock/mock-api.ts'
import { connectionsOf } from '../../../core/scope/connections.ts'
import { controlReception, isControlUrl } from '../../../transports/control/control-reception.ts'
import { createControl } from '../../../transports/control/control.ts'
import { localOriginOf } from '../../../transports/http-server/address.ts'
import { createHttpServer } from '../../../transports/http-server/http-server.ts'
import { protocolFront } from '../../../transports/http-server/protocol-front.ts'
import { Visit } from '../../../transports/http-server/visit.ts'
import { followExchanges } from '../../../transports/node/exchange-context.ts'
import { readCredentials } from '../credentials.ts'
import { reportRead } from '../file-reports.ts'
import { GRACE_MS, TOKEN_VARIABLE, type Order, type Report } from '../messages.ts'
import type { ServeOptions } from '../options.ts'
import { printableBlock, printProblem } from '../output.ts'
import { redirectBypasses } from './bypasses.ts'
import { Connections } from './connections.ts'
import { describeFailure, loadMocks } from './load.ts'
import { sendToPort } from './send-again.ts'
import { siteOf } from './site.ts'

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

/** A file may have a `scenarios` of its own making, which is no reason not to serve its handlers. */
function defineScenarios(api: MockApi, scenarios: unknown): void {
  try {
    if (scenarios) api.scenarios(scenarios as Record<string, HandlerList>)
  } catch (error) {
    printProblem(`The export "scenarios" is ignored. ${describeFailure(error)}`)
  }
}

async function serve(): Promise<string[]> {
  // Taken out first, so that the programs which the handlers start do not inherit it.
  const token = process.env[TOKEN_VARIABLE]!
  delete process.env[TOKEN_VARIABLE]
  // Watched like the mocks' own files, so that a renewed certificate is taken up.
  for (const file of Object.values(options.tls ?? {})) reportRead(resolve(file))
  const { handlers, scenarios } = await loadMocks(options)
  const mock = createMock('serve', handlers)
  defineScenarios(createMockApi(mock), scenarios)
  const site = await siteOf(mock, options)
  // Another process holds the port, so this one learns its address from the panel's connection.
  let local: string
  const control = createControl(mock, {
    onChange: (chosen) => report({ type: 'steered', chosen }),
    sendAgain: (request) => sendToPort(local, request),
  })
  const receiveControl = controlReception(control.answer, { ...site.access, token }, site.startLog)

  const connections = new Connections()
  const server = createHttpServer((url, incoming, outgoing) => {
    connections.noteRequest(outgoing)
    if (!isControlUrl(url)) return new Visit(site, url, incoming, outgoing).call
    local = localOriginOf(incoming.socket)
    return receiveControl(url, incoming, outgoing)
  })
  const accept = (socket: Socket): void => void server.emit('connection', connections.add(socket))
  const front = protocolFront(accept, options.tls && readCredentials(options.tls))

  process.on('uncaughtException', (error) => logError('The mocks threw outside a request.', error))
  process.on('message', (order: Order, socket?: Socket) => {
    if (typeof order === 'object') {
      if ('chosen' in order) control.resume(order.chosen)
      else control.setProblem(order.problem)
    }
    if (order === 'serve' && socket) {
      socket.setNoDelay()
      front.accept(connections.add(socket))
    }
    if (order === 'drain') connections.drain()
    if (order === 'drain' || order === 'retire') front.drain()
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
