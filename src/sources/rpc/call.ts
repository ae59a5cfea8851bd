import { create, type DescMethod, type Message } from '@bufbuild/protobuf'
import { Code, ConnectError, type HandlerContext } from '@connectrpc/connect'
import { bareMessageOf, describeValue, stackOf, StandinError } from '../../core/base/errors.ts'
import { logError } from '../../core/base/log.ts'
import { web } from '../../core/base/platform.ts'
import { runFor } from '../../core/exchange/current-exchange.ts'
import type { Exchange } from '../../core/exchange/exchange.ts'
import { isResponse } from '../../core/http/response-source.ts'
import { failVerification, noteDecoded } from '../../core/scope/visit.ts'
import { nameOf } from './names.ts'
import { serverOf, toRpcRequest, type MethodServer, type RpcRequest } from './method-server.ts'
import { givesStream, takesStream, type MockedMethod } from './mocked-method.ts'
import { faultIn } from './reply-check.ts'
import { sampleResolver } from './sample-replies.ts'
import { discard, toResponse } from './to-response.ts'
import { Transcript } from './transcript.ts'

export function answerCall(
  mocked: MockedMethod,
  info: { readonly request: Request },
  exchange: Exchange | undefined,
): Promise<Response> {
  const request = exchange
    ? { ...exchange.open(), method: exchange.method, url: exchange.url.href }
    : toRpcRequest(info.request)
  return new Call(mocked, exchange).answer(request)
}

/** Stands between Connect's server and a resolver, to check and record what passes between them. */
class Call {
  readonly #mocked: MockedMethod
  readonly #method: DescMethod
  readonly #exchange: Exchange | undefined
  readonly #server: MethodServer
  readonly #transcript: Transcript
  /** What the resolver gave in place of any message, such as `fault()`. */
  #response: Response | undefined
  #hasReplied = false

  constructor(mocked: MockedMethod, exchange: Exchange | undefined) {
    this.#mocked = mocked
    this.#method = mocked.method
    this.#exchange = exchange
    this.#server = serverOf(mocked)
    this.#transcript = new Transcript(mocked.method, (reading) => noteDecoded(exchange, reading))
  }

  async answer(request: RpcRequest): Promise<Response> {
    const aborter = new web.AbortController()
    const cancel = (): void =>
      aborter.abort(new ConnectError('The call was cancelled.', Code.Canceled))
    if (request.signal?.aborted) cancel()
    else request.signal?.addEventListener('abort', cancel)
    this.#exchange?.onAbort(cancel)

    const isStream = givesStream(this.#method)
    let ended = undefined as AbortSignal | undefined
    // Connect comes back at the first reply, and so after any response that takes its place.
    const result = await this.#server.serve(request, aborter.signal, (input, context) => {
      ended = context.signal
      return isStream ? this.#many(input, context) : this.#one(input, context)
    })
    // A client may use one signal for all of its calls.
    const stopListening = (): void => request.signal?.removeEventListener('abort', cancel)
    if (ended && !ended.aborted) ended.addEventListener('abort', stopListening)
    else stopListening()

    if (!this.#response) return toResponse(result, { isStream, cancel })
    await discard(result)
    return this.#response
  }

  async #one(input: unknown, context: HandlerContext): Promise<Message> {
    try {
      return this.#checked(await this.#resolve(input, context))
    } catch (thrown) {
      throw this.#statusFor(thrown, context)
    }
  }

  async *#many(input: unknown, context: HandlerContext): AsyncIterable<Message> {
    let stop = (): void => {}
    try {
      const replies = this.#iteratorOf(await this.#resolve(input, context))
      // Connect aborts the signal however a call ends, and this runs the generator's `finally`.
      stop = () => void (async () => replies.return?.())().catch((error) => this.#report(error))
      context.signal.addEventListener('abort', stop)
      for (;;) {
        const step = await this.#inExchange(() => replies.next())
        if (step.done) return
        yield this.#checked(await step.value)
      }
    } catch (thrown) {
      throw this.#statusFor(thrown, context)
    } finally {
      context.signal.removeEventListener('abort', stop)
      stop()
    }
  }

  #resolve(input: unknown, context: HandlerContext): unknown {
    const resolve = this.#mocked.resolve ?? sampleResolver(this.#mocked)
    const heard = takesStream(this.#method)
      ? this.#hearEach(input as AsyncIterable<Message>)
      : this.#hear(input as Message)
    return this.#inExchange(() => resolve(heard, context))
  }

  /** So that a reset ends a `delay()` in the resolver, whoever pulls the stream. */
  #inExchange<Result>(step: () => Result): Result {
    return this.#exchange ? runFor(this.#exchange, step) : step()
  }

  #hear(message: Message): Message {
    this.#transcript.addRequest(this.#server.toJson(this.#method.input, message))
    return message
  }

  async *#hearEach(messages: AsyncIterable<Message>): AsyncIterable<Message> {
    for await (const message of messages) yield this.#hear(message)
  }

  #iteratorOf(replies: unknown): Iterator<unknown> | AsyncIterator<unknown> {
    if (isResponse(replies)) throw replies
    const source: Partial<Iterable<unknown> & AsyncIterable<unknown>> =
      typeof replies === 'object' && replies ? replies : {}
    const iterator = source[Symbol.asyncIterator]?.() ?? source[Symbol.iterator]?.()
    if (iterator) return iterator
    throw invalidReply(
      `The method streams its replies, but the resolver returned ${describeValue(replies)}. Return an array, or write it as async function* and yield each reply.`,
    )
  }

  #checked(reply: unknown): Message {
    if (isResponse(reply)) throw reply
    const { output } = this.#method
    const fault = faultIn(output, reply)
    if (fault) throw invalidReply(`The reply is not a ${output.typeName}: ${fault}`)
    const message = create(output, reply as Message)
    this.#transcript.addReply(this.#server.toJson(output, message))
    this.#hasReplied = true
    return message
  }

  #statusFor(thrown: unknown, { signal }: HandlerContext): ConnectError {
    if (isResponse(thrown)) {
      if (!this.#hasReplied) {
        this.#response = thrown
        return new ConnectError('A response takes the place of this status.')
      }
      thrown = invalidReply(
        'A Response cannot follow a reply. To fail a stream midway, throw a ConnectError.',
      )
    }
    let status: ConnectError
    if (thrown instanceof ConnectError) status = thrown
    // A resolver that hands the signal on gets an `AbortError`, which is no fault of its own.
    else if (signal.aborted) status = ConnectError.from(signal.reason, Code.Canceled)
    else {
      this.#report(thrown)
      status = new ConnectError(bareMessageOf(thrown), Code.Internal)
    }
    this.#transcript.addStatus(status)
    return status
  }

  #report(error: unknown): void {
    const message = `The resolver of ${nameOf(this.#method)} failed. To answer with a status, throw a ConnectError.`
    logError(message, error)
    failVerification(this.#exchange, { message: `${message}\n${stackOf(error)}`, cause: error })
  }
}

function invalidReply(message: string): StandinError {
  return new StandinError('ERR_STANDIN_INVALID_RESPONSE', message)
}
