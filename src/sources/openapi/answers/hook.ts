import { web } from '../../../core/base/platform.ts'
import { listFaults } from '../contract/fault.ts'
import { givenBodyFaults, wholeSchemaOf } from '../contract/response-check.ts'
import { asJson } from '../json.ts'
import type { Content } from '../operation.ts'
import { toJsonSchema } from '../schema/json-schema.ts'
import type { GenerateContext } from '../types.ts'
import { isRawBody } from '../wire/serialise.ts'

/** Past this the oldest go, so that a server which runs for days does not fill up. */
const MAX_KEPT = 1000

/** `failure` says why the hook's own output was not used. */
interface Outcome {
  readonly value: unknown
  readonly failure?: string
}

/** Runs the user's `generate`, once for each request. A reset keeps its output, which may be costly. */
export class GenerateHook {
  readonly #hook: (context: GenerateContext) => unknown
  readonly #kept = new Map<string, Promise<Outcome>>()

  constructor(hook: (context: GenerateContext) => unknown) {
    this.#hook = hook
  }

  run(
    requestKey: string,
    content: Content,
    context: Omit<GenerateContext, 'schema'>,
  ): Promise<Outcome> {
    const key = JSON.stringify([context.operationId, context.status, context.mediaType, requestKey])
    let outcome = this.#kept.get(key)
    if (!outcome) {
      outcome = this.#call(content, context)
      this.#kept.set(key, outcome)
      if (this.#kept.size > MAX_KEPT) this.#kept.delete(this.#kept.keys().next().value!)
      // What went wrong gets another try with the next request.
      const drop = (): void => void this.#kept.delete(key)
      outcome.then(({ failure }) => failure && drop(), drop)
    }
    return outcome
  }

  async #call(content: Content, context: Omit<GenerateContext, 'schema'>): Promise<Outcome> {
    const { sample, operationId } = context
    const schema = wholeSchemaOf(content)
    const output = await this.#hook({
      ...context,
      sample: isRawBody(sample) ? sample : asJson(sample),
      get schema() {
        return schema ? (asJson(toJsonSchema(schema)) as Record<string, unknown>) : {}
      },
    })
    if (output === undefined) return { value: sample }
    // As a blob, since a stream could be sent only once.
    if (isRawBody(output)) return { value: await new web.Response(output).blob() }
    const value = asJson(output)
    const faults = givenBodyFaults(content, value)
    if (faults.length === 0) return { value }
    const heading = `What generate() gave for ${operationId} breaks the contract, so the usual body was sent:`
    return { value: sample, failure: listFaults(heading, faults) }
  }
}
