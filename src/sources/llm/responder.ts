import { isRecord } from '../../core/base/json.ts'
import { warn } from '../../core/base/log.ts'
import type { Exchange } from '../../core/exchange/exchange.ts'
import { redactUrl } from '../../core/http/redaction.ts'
import { isResponse } from '../../core/http/response-source.ts'
import { Scope } from '../../core/scope/scope.ts'
import { failVerification, noteDecoded } from '../../core/scope/visit.ts'
import { Random } from '../../sample-data/random.ts'
import { composeAnswer } from './answer.ts'
import type { Answer, Call, ChatApi, Question } from './api.ts'
import { sendStream, sendWhole } from './delivery.ts'
import type { Respond } from './endpoint-handler.ts'
import type { ReadSchema } from './json-schemas.ts'
import { MEMORY, scopeFor } from './memory.ts'
import { conversationOf } from './messages.ts'
import { mistakesIn } from './mistakes.ts'
import { refuse, refuseMalformed } from './refusal.ts'
import { checkedReply } from './reply-check.ts'
import { Script } from './script.ts'
import type { LlmAnswers, LlmChatOptions, LlmReply, LlmRequest } from './types.ts'

/** Answers the requests of one call of `llm.chat()` or `llm.uiStream()`, whichever API they are for. */
export class Responder {
  readonly #caller: string
  readonly #script: Script
  readonly #options: LlmChatOptions
  readonly #readSchema: ReadSchema
  readonly #ownScope = new Scope()

  constructor(
    caller: string,
    answers: LlmAnswers,
    options: LlmChatOptions,
    readSchema: ReadSchema,
  ) {
    this.#caller = caller
    this.#script = new Script(caller, answers)
    this.#options = options
    this.#readSchema = readSchema
  }

  readonly respond: Respond<ChatApi> = async (api, { info, exchange, url, body }) => {
    if (!isRecord(body) || (api.requires && !body[api.requires])) {
      return refuseMalformed(api, api.requires, exchange)
    }
    const scope = scopeFor(exchange, this.#ownScope)
    const call: Call = { body, url, memory: scope.get(MEMORY) }
    const question = api.read(call)
    const { model, stream, schema, tools = [] } = question
    const conversation = conversationOf(question.messages)
    const asked: LlmRequest = { api: api.name, model, ...conversation, tools, schema, stream }
    noteDecoded(exchange, { request: asked })

    const resolver = this.#script.next(scope)
    if (!resolver) {
      const message = `The script of ${this.#caller} has run out: it has no reply after number ${this.#script.length} for POST ${redactUrl(url)}. Add one, or pass a function.`
      report(exchange, message)
      // No client tries again after a 400.
      return refuse(api, { status: 400, message }, exchange)
    }
    const result = await resolver({
      ...asked,
      body,
      params: info.params,
      cookies: info.cookies,
      // Few resolvers want it, and it takes longer to build than the answer does.
      get request() {
        return info.request
      },
    })
    if (result === undefined) return undefined
    if (isResponse(result)) return result
    const reply = checkedReply(`the reply of ${this.#caller}`, result)
    if (reply.error && reply.failAfter === undefined) return refuse(api, reply.error, exchange)

    const answer = this.#answerFor(reply, question, asked.prompt, call, exchange)
    api.remember?.(answer, call, asked)
    const pace = reply.pace ?? this.#options.pace ?? 0
    return (stream ? sendStream : sendWhole)({ api, call, answer, reply, pace, exchange })
  }

  #answerFor(
    reply: LlmReply,
    question: Question,
    prompt: string,
    { memory, url }: Call,
    exchange: Exchange | undefined,
  ): Answer {
    const { seed = 1, validate = true } = this.#options
    const complain = (mistake: string): void => {
      if (validate) report(exchange, `The reply to POST ${redactUrl(url)} ${mistake}`)
    }
    const answer = composeAnswer(reply, question, {
      // The length keeps ids apart in a conversation that the app has kept across a reset.
      ids: new Random(seed, memory.answers++, question.messages.length),
      sample: (schema, name, key) => {
        const { value, isValid } = this.#readSchema(schema, name).sample(
          new Random(seed, prompt, key),
        )
        if (!isValid)
          complain(
            `needs data for ${name}, and none was found that fits its schema. Give it in the reply.`,
          )
        return value
      },
    })
    if (validate) mistakesIn(reply, answer, question, this.#readSchema).forEach(complain)
    return answer
  }
}

/** The warning is for a page or a server, where nobody calls `verify()`. */
function report(exchange: Exchange | undefined, message: string): void {
  if (exchange?.isAborted) return
  warn(message)
  failVerification(exchange, { message })
}
