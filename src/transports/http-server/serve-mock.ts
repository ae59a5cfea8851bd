import type { AddressInfo, Socket } from 'node:net'
import { StandinError } from '../../core/base/errors.ts'
import { logError } from '../../core/base/log.ts'
import { checkOptions, ofType, wholeNumber, type OptionRule } from '../../core/base/option-check.ts'
import type { Mock } from '../../core/dispatch/mock.ts'
import { builtin } from '../node/builtins.ts'
import { followExchanges } from '../node/exchange-context.ts'
import type { Port, ServeOptions } from '../node/ports.ts'
import { originOf } from '../node/socket-disguise.ts'
import { HOST_PATTERN } from './access.ts'
import { createHttpServer } from './http-server.ts'
import { printable } from './printable.ts'
import { protocolFront } from './protocol-front.ts'
import type { Site } from './site.ts'
import { Visit } from './visit.ts'

const PAGE = /^(\*|local|[a-z][a-z\d+.-]*:\/\/[^/A-Z]+)$/

const RULES: Record<keyof ServeOptions, OptionRule> = {
  port: wholeNumber(0, 65_535, 'a whole number from 0 to 65535'),
  // Node takes an empty address for every address.
  host: { expected: 'an address', accepts: (value) => ofType('string').accepts(value) && !!value },
  cors: {
    expected: '"off", or a list of "local", "*" and origins such as "https://app.test"',
    accepts: (value) => value === 'off' || isListOf(value, PAGE),
  },
  allowHosts: {
    expected: 'a list of names with no scheme or port, such as "*.example.com"',
    accepts: (value) => isListOf(value, HOST_PATTERN),
  },
}

/** Answers on a real port, in the async context of the code that calls it. */
export async function serveMock(mock: Mock, options: ServeOptions = {}): Promise<Port> {
  checkOptions('serve()', options, RULES)
  const { port = 0, host = '127.0.0.1', cors = ['local'], allowHosts = [] } = options
  const caller = new (builtin('async_hooks').AsyncResource)('standin')
  const site: Site = {
    mock,
    access: {
      host,
      cors,
      allowHosts: allowHosts.map((name) => name.toLowerCase()),
      spell: (option, value) => `"${value}" to the option "${option}" of serve()`,
    },
    proxy: undefined,
    noProxyAdvice: 'Nothing leaves the port of serve().',
    onFailure: (message) => logError(message.split('\n').map(printable).join('\n')),
    aroundHandlers: (_, work) => caller.runInAsyncScope(work),
  }
  const sockets = new Set<Socket>()
  const http = createHttpServer(
    (...request) => caller.runInAsyncScope(() => new Visit(site, ...request)).call,
  )
  const front = protocolFront((socket) => http.emit('connection', socket))
  // With the options that Node's HTTP server has when it listens itself.
  const server = builtin('net').createServer({ allowHalfOpen: true, noDelay: true }, (socket) => {
    sockets.add(socket.once('close', () => sockets.delete(socket)))
    front.accept(socket)
  })
  await builtin('events')
    .once(server.listen(port, host), 'listening')
    .catch((cause: NodeJS.ErrnoException) => {
      throw new StandinError('ERR_STANDIN_INVALID_OPTION', explain(cause, host, port), { cause })
    })

  server.once('close', followExchanges())
  const bound = server.address() as AddressInfo
  // Not every system connects to the address that means "every address".
  const reachable = /^(0\.0\.0\.0|::)$/.test(bound.address) ? '127.0.0.1' : bound.address
  const closed = new Promise<void>((resolve) => server.once('close', resolve))
  return {
    url: originOf({ host: reachable, port: bound.port, secure: false }),
    close(): Promise<void> {
      if (server.listening) server.close()
      for (const socket of sockets) socket.destroy()
      return closed
    },
  }
}

function explain({ code, message }: NodeJS.ErrnoException, host: string, port: number): string {
  return code === 'EADDRINUSE' || code === 'EACCES'
    ? `serve() cannot open port ${port} (${code}). Choose another, or leave "port" out for any free one.`
    : `serve() cannot listen on ${host} (${code ?? message}). Give "host" an address of this machine.`
}

function isListOf(value: unknown, pattern: RegExp): boolean {
  return Array.isArray(value) && value.every((it) => typeof it === 'string' && pattern.test(it))
}
