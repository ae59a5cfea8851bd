// The service on a real grpc-js server, and what a grpc-js client observes of each kind of call.
import { promisify } from 'node:util'
import grpc from '@grpc/grpc-js'
import { GrpcLibrary } from './support.js'

function metadataOf(fields) {
  const metadata = new grpc.Metadata()
  for (const [name, value] of Object.entries(fields)) metadata.set(name, value)
  return metadata
}

const cost = () => metadataOf({ 'x-cost': '3' })
const greet = (call) =>
  call.sendMetadata(metadataOf({ 'x-echo': call.metadata.get('x-user')[0] ?? 'nobody' }))
const refusal = (more) => ({
  code: grpc.status.NOT_FOUND,
  details: 'Nö 100%',
  metadata: metadataOf({ 'x-why': 'lent', ...more }),
})
const lateRefusal = () => refusal({ 'x-cost': '3' })

/** Behaves as `library.js` does. */
const implementation = {
  say(call, done) {
    const { text } = call.request
    if (text === 'refuse') return done(refusal())
    if (text === 'hang') return
    greet(call)
    if (text === 'refuse late') return done(lateRefusal())
    done(null, { text: text === 'deadline' ? String(call.getDeadline() < Infinity) : text }, cost())
  },
  read(call) {
    const { text } = call.request
    if (text === 'refuse') return call.emit('error', refusal())
    greet(call)
    if (text === 'nothing') return call.end(cost())
    call.write({ text: 'one' })
    if (text === 'break') return call.emit('error', lateRefusal())
    if (text === 'hang') return
    call.write({ text: 'two' })
    call.end(cost())
  },
  write(call, done) {
    greet(call)
    const texts = []
    call.on('data', ({ text }) => texts.push(text))
    call.on('end', () => done(null, { text: texts.join('+') }, cost()))
  },
  chat(call) {
    greet(call)
    call.on('data', ({ text }) =>
      text === 'refuse' ? call.emit('error', lateRefusal()) : call.write({ text: `${text}!` }),
    )
    call.on('end', () => call.end(cost()))
  },
}

/** Gives the port. */
export async function startGrpcServer(t, credentials = grpc.ServerCredentials.createInsecure()) {
  const server = new grpc.Server()
  server.addService(GrpcLibrary.service, implementation)
  t.after(() => server.forceShutdown())
  return promisify(server.bindAsync).call(server, '127.0.0.1:0', credentials)
}

const say = (text, timeout) => (client, metadata, done) =>
  client.say({ text }, metadata, timeout ? { deadline: Date.now() + timeout } : {}, done)
const read = (text) => (client, metadata) => client.read({ text }, metadata)
const chat = (texts) => (client, metadata) => {
  const left = [...texts]
  const call = client.chat(metadata)
  const sendNext = () => (left.length > 0 ? call.write({ text: left.shift() }) : call.end())
  sendNext()
  return call.on('data', sendNext)
}

const CALLS = {
  unary: say('Grüße'),
  large: say('x'.repeat(300_000)),
  refused: say('refuse'),
  refusedLate: say('refuse late'),
  deadlineSeen: say('deadline', 60_000),
  deadlinePassed: say('hang', 30),
  stream: read('all'),
  emptyStream: read('nothing'),
  refusedStream: read('refuse'),
  brokenStream: read('break'),
  cancelledStream(client, metadata) {
    const call = read('hang')(client, metadata)
    return call.on('data', () => call.cancel())
  },
  upload(client, metadata, done) {
    const call = client.write(metadata, done)
    for (const text of ['a', 'b']) call.write({ text })
    return call.end()
  },
  conversation: chat(['a', 'b', 'c']),
  brokenConversation: chat(['a', 'refuse']),
}

const custom = (metadata) =>
  Object.entries(metadata.getMap())
    .filter(([name]) => name.startsWith('x-'))
    .sort()

export async function observeGrpc(client) {
  const observed = {}
  for (const [name, start] of Object.entries(CALLS)) {
    const it = { seen: [] }
    const call = start(client, metadataOf({ 'x-user': 'ada' }), (_, reply) =>
      it.seen.push(reply?.text),
    )
    call.on('metadata', (metadata) => (it.headers = custom(metadata)))
    call.on('data', ({ text }) => it.seen.push(text)).on('error', () => {})
    const { code, details, metadata } = await new Promise((resolve) => call.on('status', resolve))
    // The wording of a deadline holds times, and that of success is the server's own.
    observed[name] =
      code === grpc.status.DEADLINE_EXCEEDED
        ? { code }
        : { ...it, code, details: code === 0 ? '' : details, trailers: custom(metadata) }
  }
  return observed
}
