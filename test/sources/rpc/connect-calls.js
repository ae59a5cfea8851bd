// What a Connect client observes of each kind of call. It runs in Node and in a page.
import { createClient } from '@connectrpc/connect'
import { Library } from './.cache/library_pb.js'
import { AuthorSchema } from './.cache/people_pb.js'

const custom = (headers) => [...headers].filter(([name]) => name.startsWith('x-'))

async function* lines(...texts) {
  for (const text of texts) yield { text }
}

async function collect(stream, seen, afterEach) {
  for await (const { text } of stream) {
    seen.push(text)
    afterEach?.()
  }
}

const say = (text, more) => async (client, options, seen) =>
  seen.push((await client.say({ text }, { ...options, ...more })).text)
const read = (text) => (client, options, seen) => collect(client.read({ text }, options), seen)
const write =
  (...texts) =>
  async (client, options, seen) =>
    seen.push((await client.write(lines(...texts), options)).text)

export const EVERYWHERE = {
  unary: say('Grüße'),
  large: async (client, options, seen) =>
    seen.push((await client.say({ text: 'x'.repeat(300_000) }, options)).text.length),
  fields: async (client, options, seen) => {
    const book = await client.getBook({ id: '7', copyNumber: 2n ** 60n }, options)
    seen.push({ ...book, copyNumber: String(book.copyNumber), cover: [...book.cover] })
  },
  empty: async (client, options, seen) => seen.push(await client.removeBook({}, options)),
  refused: say('refuse'),
  refusedLate: say('refuse late'),
  deadlineSeen: say('deadline', { timeoutMs: 60_000 }),
  deadlinePassed: async (client, options, seen) => {
    // Whether the client or the server notices first varies, and only the code is the same.
    await client.say({ text: 'hang' }, { timeoutMs: 30 }).catch(({ code }) => seen.push(code))
  },
  stream: read('all'),
  emptyStream: read('nothing'),
  refusedStream: read('refuse'),
  brokenStream: read('break'),
  cancelledStream: async (client, options, seen) => {
    const aborter = new AbortController()
    const stream = client.read({ text: 'hang' }, { ...options, signal: aborter.signal })
    await collect(stream, seen, () => aborter.abort()).catch(({ code }) => seen.push(code))
  },
}

export const UPLOADS = {
  upload: write('a', 'b', 'c'),
  emptyUpload: write(),
  refusedUpload: write('a', 'refuse'),
}

export const DUPLEX = {
  // Each line waits for the answer to the last, so nothing may be held back.
  conversation: (client, options, seen) => {
    let onAnswer
    async function* inTurns() {
      for (const text of ['a', 'b', 'c']) {
        const answered = new Promise((resolve) => (onAnswer = resolve))
        yield { text }
        await answered
      }
    }
    return collect(client.chat(inTurns(), options), seen, () => onAnswer())
  },
  brokenConversation: (client, options, seen) =>
    collect(client.chat(lines('a', 'refuse'), options), seen),
}

export async function observe(transport, calls) {
  const client = createClient(Library, transport)
  const observed = {}
  for (const [name, call] of Object.entries(calls)) {
    const it = (observed[name] = { seen: [] })
    const options = {
      headers: { 'x-user': 'ada' },
      onHeader: (headers) => (it.headers = custom(headers)),
      onTrailer: (headers) => (it.trailers = custom(headers)),
    }
    try {
      await call(client, options, it.seen)
    } catch (error) {
      const { code, rawMessage, metadata } = error
      const details = error.findDetails(AuthorSchema).map((author) => author.name)
      observed[name] = { seen: it.seen, code, rawMessage, details, metadata: custom(metadata) }
    }
  }
  return observed
}
