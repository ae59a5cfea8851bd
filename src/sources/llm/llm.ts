import { describeValue, StandinError } from '../../core/base/errors.ts'
import { checkOptions, ofType, type OptionRules } from '../../core/base/option-check.ts'
import { setCallFrame } from '../../core/handlers/call-frame.ts'
import { handlerOptionRules } from '../../core/handlers/handler-options.ts'
import type { HttpHandler } from '../../core/handlers/http-handler.ts'
import type { UrlParts } from '../../core/http/url.ts'
import { toBase, underBase } from '../../core/routing/base-path.ts'
import type { Path } from '../../core/routing/path-params.ts'
import { isPath } from '../../core/routing/path-pattern.ts'
import type { ProviderEndpoint } from './api.ts'
import { anthropic } from './apis/anthropic.ts'
import { EMBEDDINGS_APIS } from './apis/embeddings.ts'
import { gemini } from './apis/gemini.ts'
import { openAiChat } from './apis/openai-chat.ts'
import { openAiResponses } from './apis/openai-responses.ts'
import { uiMessageStream } from './apis/ui-stream.ts'
import { DIMENSIONS, embed } from './embeddings.ts'
import { endpointHandler, type Respond } from './endpoint-handler.ts'
import type { ReadSchema } from './json-schemas.ts'
import { checkError, ERROR, MILLISECONDS } from './refusal.ts'
import { Responder } from './responder.ts'
import type {
  LlmAnswers,
  LlmChatOptions,
  LlmEmbeddingsOptions,
  LlmUiStreamOptions,
} from './types.ts'

/** The type of `llm`. */
export interface Llm {
  /**
   * Answers OpenAI's Chat Completions and Responses, Anthropic's Messages and Gemini's
   * generateContent, on any origin, streamed or whole as each request asks.
   *
   * @example
   * server.use(...llm.chat(({ prompt }) => `You said: ${prompt}`))
   * server.use(...llm.chat([{ error: 429 }, 'The retry worked.']))
   */
  chat(answers: LlmAnswers, options?: LlmChatOptions): HttpHandler[]
  /**
   * Answers OpenAI's and Gemini's requests for embeddings with seeded unit vectors.
   *
   * @example
   * server.use(...llm.embeddings({ dimensions: 256 }))
   */
  embeddings(options?: LlmEmbeddingsOptions): HttpHandler[]
  /**
   * Answers the AI SDK's `useChat` in place of the app's own route.
   *
   * @example
   * worker.use(...llm.uiStream('/api/chat', 'Hello there.', { pace: 50 }))
   */
  uiStream(path: Path, answers: LlmAnswers, options?: LlmUiStreamOptions): HttpHandler[]
}

export function createLlm(readSchema: ReadSchema): Llm {
  const llm: Llm = {
    chat(answers, options = {}) {
      const caller = 'llm.chat()'
      const rules = { ...providerRules(), pace: MILLISECONDS, validate: ofType('boolean') }
      checkOptions(caller, options, rules)
      const { respond } = new Responder(caller, answers, options, readSchema)
      const apis = [openAiChat, openAiResponses, anthropic, gemini]
      return declaredAt(llm.chat, providerHandler(caller, apis, options, respond))
    },

    embeddings(options = {}) {
      const caller = 'llm.embeddings()'
      checkOptions(caller, options, { ...providerRules(), dimensions: DIMENSIONS, error: ERROR })
      checkError(caller, options.error)
      const handler = providerHandler(caller, EMBEDDINGS_APIS, options, async (api, received) =>
        embed(api, received, options),
      )
      return declaredAt(llm.embeddings, handler)
    },

    uiStream(path, answers, options = {}) {
      const caller = 'llm.uiStream()'
      if (!isPath(path)) {
        throw new StandinError(
          'ERR_STANDIN_INVALID_PATH',
          `${caller} takes the path of the app's route first, such as "/api/chat", but got ${describeValue(path)}.`,
        )
      }
      checkOptions(caller, options, { ...handlerOptionRules(), pace: MILLISECONDS })
      const { respond } = new Responder(caller, answers, options, readSchema)
      const handler = endpointHandler(path, () => uiMessageStream, respond, commonOf(options))
      return declaredAt(llm.uiStream, handler)
    },
  }
  return llm
}

function providerRules(): OptionRules {
  return {
    ...handlerOptionRules(),
    baseUrl: ofType('string'),
    seed: {
      expected: 'a string or a number',
      accepts: (value) => typeof value === 'string' || typeof value === 'number',
    },
  }
}

function providerHandler<Api extends ProviderEndpoint>(
  caller: string,
  apis: readonly Api[],
  options: LlmChatOptions,
  respond: Respond<Api>,
): HttpHandler {
  const base = toBase(caller, options.baseUrl ?? '')
  const path = underBase(base, `*/(${apis.map(({ ending }) => ending).join('|')})`)
  const patterns = apis.map(({ ending }) => new RegExp(`/(${ending})/*$`, 'i'))
  const apiAt = ({ pathname }: UrlParts): Api | undefined =>
    apis[patterns.findIndex((pattern) => pattern.test(pathname))]
  return endpointHandler(path, apiAt, respond, commonOf(options))
}

/** The options that every handler has. A handler would take `pace` for a misspelt `name`. */
function commonOf(options: object): object {
  const rules = handlerOptionRules()
  return Object.fromEntries(Object.entries(options).filter(([name]) => name in rules))
}

function declaredAt(method: Llm[keyof Llm], handler: HttpHandler): HttpHandler[] {
  setCallFrame(handler.info, method)
  return [handler]
}
