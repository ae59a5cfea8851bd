// Where standin parts from msw on purpose. Each entry is run against every library that it names.
import { linesExtension } from './cases.js'
import { ask, echo, inbox, ROOM } from './support.js'

const both = (outcome) => ({ msw2: outcome, msw3: outcome })

export const differences = [
  {
    title: 'a refused connection closes',
    run: ({ mock, connect }) => (mock(), connect().events.take(2)),
    ...both(['error', 'open']),
    standin: ['error', 'close 1006'],
  },
  {
    title: 'binary data arrives as binaryType says',
    async run({ mock, on, open }) {
      const send = ({ client }) =>
        client.addEventListener('message', () => client.send(new Uint8Array(1)))
      mock(on(ROOM, send))
      const socket = await open()
      const first = await ask(socket, '')
      socket.binaryType = 'arraybuffer'
      return [first.constructor.name, (await ask(socket, '')).constructor.name]
    },
    ...both(['Uint8Array', 'Uint8Array']),
    standin: ['Blob', 'ArrayBuffer'],
  },
  {
    title: 'what is sent just before close() arrives',
    async run({ mock, on, open }) {
      const leave = ({ client }) =>
        client.addEventListener('message', () => {
          client.send('last')
          client.close()
        })
      mock(on(ROOM, leave))
      return ask(await open(), '')
    },
    ...both('close 1000'),
    standin: 'last',
  },
  {
    title: 'a broadcast from the connection listener reaches the new client',
    async run({ mock, ws, connect }) {
      const link = ws.link(ROOM)
      mock(
        link.addEventListener('connection', ({ client }) => {
          link.broadcast('welcome')
          client.send(`${link.clients.size} here`)
        }),
      )
      return connect().events.take(2)
    },
    ...both(['open', '0 here']),
    standin: ['open', 'welcome'],
  },
  {
    title: 'a client that has closed leaves link.clients',
    async run({ mock, ws, open }) {
      const link = ws.link(ROOM)
      mock(link.addEventListener('connection', echo()))
      const [socket, other] = [await open(), await open()]
      socket.close()
      await socket.events.next()
      await ask(other, 'a')
      return link.clients.size
    },
    ...both(2),
    standin: 1,
  },
  {
    title: "the client's close code reaches the real server",
    async run({ mock, on, open, startReal }) {
      const real = await startReal()
      mock(on(real.url, ({ server }) => server.connect()))
      const socket = await open(real.url)
      await ask(socket, 'a')
      socket.close(4002, 'why')
      return (await real.events.take(2))[1]
    },
    ...both('close 1005'),
    standin: 'close 4002 why',
  },
  {
    title: 'a second server.connect() opens nothing',
    async run({ mock, on, open, startReal }) {
      const real = await startReal()
      const sockets = new Set()
      const opened = inbox()
      const forward = ({ server }) => {
        server.connect()
        if (!sockets.has(server.socket)) server.socket.addEventListener('open', opened.push)
        sockets.add(server.socket)
      }
      mock(on(real.url, forward), on(real.url, forward))
      await open(real.url)
      await opened.take(sockets.size)
      return real.requests.length
    },
    ...both(2),
    standin: 1,
  },
  {
    title: "a connection that is let through has the real server's subprotocol",
    async run({ listen, open, startReal }) {
      const real = await startReal({ handleProtocols: () => 'v1' })
      listen({})
      const socket = await open(real.url, ['v2', 'v1'])
      const { protocol } = socket
      await ask(socket, 'a')
      return protocol
    },
    ...both('v2'),
    standin: 'v1',
  },
  {
    title: "the callback's error() refuses the connection",
    async run({ listen, connect, startReal, unhandledOption }) {
      const real = await startReal()
      listen({ [unhandledOption]: (first, print) => (print ?? first.defaults).error() })
      return connect(real.url).events.next()
    },
    ...both('open'),
    standin: 'error',
  },
  {
    title: 'client.close() takes only close codes',
    async run({ mock, on, open }) {
      const seen = inbox()
      mock(on(ROOM, seen.push))
      await open()
      const { client } = await seen.next()
      return (async () => client.close(99))().catch(({ code }) => code)
    },
    ...both(undefined),
    standin: 'ERR_STANDIN_INVALID_OPTION',
  },
  {
    title: 'an object is not a message',
    async run({ mock, on, connect }) {
      mock(on(ROOM, ({ client }) => client.send({})))
      return connect().events.next()
    },
    msw2: 'open',
    standin: 'error',
  },
  {
    title: 'listHandlers() has one entry for a handler',
    run: ({ mock, on }) => mock(on(ROOM, echo())).listHandlers().length,
    msw2: 2,
    standin: 1,
  },
  {
    title: 'an https: path matches a wss: connection',
    run: ({ on }) => on('https://chat.test/room', echo()).test(ROOM),
    msw3: false,
    standin: true,
  },
  {
    title: "a path may include Socket.IO's own",
    run: ({ on }) =>
      on('wss://chat.test/socket.io/', echo()).test('wss://chat.test/socket.io/?EIO=4'),
    ...both(false),
    standin: true,
  },
  {
    title: "an extension's greeting comes before the handler's messages",
    async run({ mock, on, connect, WebSocketExtension }) {
      const extension = Object.assign(linesExtension(WebSocketExtension), { connect: () => 'hi' })
      mock(on(ROOM, ({ client }) => client.send(1), { extensions: [extension] }))
      return connect().events.take(3)
    },
    msw3: ['open', '1', 'hi'],
    standin: ['open', 'hi', '1'],
  },
]
