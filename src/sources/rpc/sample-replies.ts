import { toBinary, type DescField, type DescMessage, type Message } from '@bufbuild/protobuf'
import { reflect, type ReflectMessage } from '@bufbuild/protobuf/reflect'
import { base64Encode } from '@bufbuild/protobuf/wire'
import { Random } from '../../sample-data/random.ts'
import { nameOf } from './names.ts'
import type { MockedMethod } from './mocked-method.ts'
import { sampleMessage } from './sample-message.ts'
import type { Resolve } from './types.ts'

const REPLIES_IN_A_STREAM = 3

/** The fields by which a request says which thing it means. */
const IDENTIFYING = /^(id|name|key|slug|uuid)$|Id$/

/** Answers with data that depends on the seed, the method and the request, and on nothing else. */
export function sampleResolver({ method, seed }: MockedMethod): Resolve {
  const reply = (request: Message | undefined, position: number): Message => {
    const asked = request ? base64Encode(toBinary(method.input, request)) : ''
    const sample = sampleMessage(method.output, new Random(seed, nameOf(method), asked, position))
    if (request && method.methodKind !== 'server_streaming')
      echoIdentity(reflect(method.input, request), sample)
    return sample.message
  }
  switch (method.methodKind) {
    case 'unary':
      return (request) => reply(request as Message, 0)
    case 'server_streaming':
      return (request) =>
        Array.from({ length: REPLIES_IN_A_STREAM }, (_, at) => reply(request as Message, at))
    case 'client_streaming':
      return async (requests) => {
        let last: Message | undefined
        for await (last of requests as AsyncIterable<Message>);
        return reply(last, 0)
      }
    case 'bidi_streaming':
      return async function* (requests) {
        let position = 0
        for await (const request of requests as AsyncIterable<Message>)
          yield reply(request, position++)
      }
  }
}

/** Whoever asks for book 7 gets book 7, also from a reply that only wraps the book. */
function echoIdentity(request: ReflectMessage, reply: ReflectMessage): void {
  const [only, ...others] = reply.fields
  if (only?.fieldKind === 'message' && others.length === 0 && reply.isSet(only))
    return echoIdentity(request, reply.get(only))
  for (const asked of request.fields) {
    if (!IDENTIFYING.test(asked.localName) || !request.isSet(asked)) continue
    const twin = twinOf(asked, reply.desc)
    if (twin) reply.set(twin, request.get(asked))
  }
}

/** The reply's field of the same name and type. In a `Book`, `id` also stands for `bookId`. */
function twinOf(asked: DescField, schema: DescMessage): DescField | undefined {
  const isOwnId = asked.localName.toLowerCase() === `${schema.name.toLowerCase()}id`
  const twin = schema.field[asked.localName] ?? (isOwnId ? schema.field.id : undefined)
  const isSameType =
    asked.fieldKind === 'scalar' && twin?.fieldKind === 'scalar' && twin.scalar === asked.scalar
  return isSameType ? twin : undefined
}
