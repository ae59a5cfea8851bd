import nodeHttp from 'node:http'
import { it } from 'node:test'
import { fetchCalls } from '../../support/differential-fetch.js'
import {
  compareWithRealServer,
  describeError,
  TEXT,
  withoutFraming,
} from '../../support/differential.js'

it('fetch cannot tell standin from a real server', (t) =>
  compareWithRealServer(
    t,
    fetchCalls(() => globalThis),
  ))

class TaggingAgent extends nodeHttp.Agent {
  addRequest(request, options) {
    if (!request.headersSent) request.setHeader('X-Tag', 'from the agent')
    super.addRequest(request, options)
  }

  createConnection(options, done) {
    return Object.assign(super.createConnection(options, done), { madeBy: 'the agent' })
  }
}

const AGENTS = {
  'keep-alive': () => new nodeHttp.Agent({ keepAlive: true }),
  none: () => false,
  'one socket': () => new nodeHttp.Agent({ maxSockets: 1 }),
  subclass: () => new TaggingAgent(),
}

const HEADERS = {
  none: undefined,
  record: { 'X-Tag': 'a', 'Content-Type': 'text/odd' },
  list: { 'X-Tag': ['a', 'b'] },
  interleaved: [
    'Host',
    'a.test',
    'X-Tag',
    'a',
    'X-Other',
    'c',
    'x-tag',
    'b',
    'Transfer-Encoding',
    'chunked',
  ],
  latin: { 'x-tag': 'é' },
  'connection: close': { Connection: 'close' },
}

const WRITES = {
  'end at once': (request) => request.end(),
  text: (request) => request.end(TEXT),
  hex: (request) => request.end('c3a9', 'hex'),
  pieces: (request) => (request.write('a'), request.write(Buffer.from(TEXT)), request.end()),
  'a turn later': (request) => setImmediate(() => setImmediate(() => request.end(TEXT))),
  'after the first piece has gone': (request) => request.write('a', () => request.end('b')),
  'once connected': (request) =>
    request.on('socket', (socket) => socket.on('connect', () => request.end(TEXT))),
  'destroyed unsent': (request) => request.end().destroy(),
}

const READS = {
  all: (response, seen) => response.on('data', (chunk) => (seen.body += chunk.toString('latin1'))),
  destroy: (response) => response.destroy(),
  abort: (_response, _seen, aborter) => aborter.abort(),
}

function drawCall({ oneOf, mostly }, { shape }) {
  const method = mostly(['POST', 'GET', 'HEAD', 'DELETE', 'PUT'])
  return {
    method,
    agent: mostly(Object.keys(AGENTS)),
    headers: mostly(Object.keys(HEADERS)),
    write: method.startsWith('P') ? oneOf(Object.keys(WRITES)) : 'end at once',
    // Cutting a whole response short would race with its end.
    read: shape === 'endless' ? oneOf(['destroy', 'abort']) : 'all',
  }
}

async function observe(call, url, breakBody) {
  const agent = AGENTS[call.agent]()
  const aborter = new AbortController()
  const options = {
    method: call.method,
    agent,
    headers: HEADERS[call.headers],
    signal: aborter.signal,
  }
  const request = nodeHttp.request(url, options)
  const seen = { events: [], body: '' }
  const note = (name) => (error) =>
    seen.events.push([name, error instanceof Error && describeError(error)])
  const closes = [new Promise((resolve) => request.on('close', resolve))]
  for (const name of ['socket', 'finish', 'response', 'error']) request.on(name, note(name))
  request.on('response', (response) => {
    const { statusCode, statusMessage, httpVersion, rawHeaders, socket } = response
    const lines = rawHeaders.flatMap((name, at) => (at % 2 ? [] : [[name, rawHeaders[at + 1]]]))
    seen.head = { statusCode, statusMessage, httpVersion, lines: withoutFraming(lines) }
    seen.socket = [
      socket.madeBy,
      socket.bytesRead > 0,
      socket.bytesWritten,
      request.agent === agent,
    ]
    response.on('error', note('response error'))
    closes.push(
      new Promise((resolve) =>
        response.on('close', () => resolve((seen.complete = response.complete))),
      ),
    )
    const hasBody =
      call.method !== 'HEAD' && ![204, 205, 304].includes(statusCode) && !response.headers.location
    READS[hasBody ? call.read : 'all'](response, seen, aborter)
    response.once('data', () => setImmediate(breakBody))
  })
  WRITES[call.write](request)
  await closes[0]
  await closes[1]
  if (agent) agent.destroy()
  return seen
}

it('node:http cannot tell standin from a real server', (t) =>
  compareWithRealServer(t, { drawCall, observe }))
