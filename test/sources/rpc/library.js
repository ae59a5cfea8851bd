// One implementation of the service, which both a real Connect server and the mocks run.
import { Code, ConnectError } from '@connectrpc/connect'
import { AuthorSchema } from './.cache/people_pb.js'

const details = [{ desc: AuthorSchema, value: { name: 'Jane' } }]
const refusal = () => new ConnectError('Nö 100%', Code.NotFound, { 'x-why': 'lent' }, details)
const aborted = (signal) =>
  new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)))

function annotate({ requestHeader, responseHeader, responseTrailer }) {
  responseHeader.set('x-echo', requestHeader.get('x-user') ?? 'nobody')
  responseTrailer.set('x-cost', '3')
}

export const library = {
  getBook: ({ id, copyNumber }, { requestMethod }) => ({
    id,
    copyNumber,
    title: requestMethod,
    stockByBranch: { north: 2 },
    subtitle: 'A novel',
    place: { case: 'borrower', value: { name: 'Ada' } },
  }),
  removeBook: () => ({}),
  async say({ text }, context) {
    if (text === 'refuse') throw refusal()
    annotate(context)
    if (text === 'refuse late') throw refusal()
    if (text === 'hang') await aborted(context.signal)
    return { text: text === 'deadline' ? String(context.timeoutMs() > 0) : text }
  },
  async *read({ text }, context) {
    if (text === 'refuse') throw refusal()
    annotate(context)
    if (text === 'nothing') return
    yield { text: 'one' }
    if (text === 'break') throw refusal()
    if (text === 'hang') await aborted(context.signal)
    yield { text: 'two' }
  },
  async write(lines, context) {
    annotate(context)
    const texts = []
    for await (const { text } of lines) {
      if (text === 'refuse') throw refusal()
      texts.push(text)
    }
    return { text: texts.join('+') }
  },
  async *chat(lines, context) {
    annotate(context)
    for await (const { text } of lines) {
      if (text === 'refuse') throw refusal()
      yield { text: `${text}!` }
    }
  },
}
