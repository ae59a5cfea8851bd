import type { Fault } from '../contract/fault.ts'
import { requestFaults } from '../contract/request-check.ts'
import { responseSpecFor } from '../contract/response-check.ts'
import { challengesOf, missingCredentials } from '../contract/security.ts'
import type { Operation } from '../operation.ts'
import type { Call } from './call.ts'
import type { Responder } from './responder.ts'
import { problemResponse } from './response.ts'

export interface GateOptions {
  readonly security: boolean
  readonly documentedErrors: boolean
}

/** Turns away the requests that a real server would, before any mock sees them. */
export class Gate {
  readonly #responder: Responder
  readonly #options: GateOptions

  constructor(responder: Responder, options: GateOptions) {
    this.#responder = responder
    this.#options = options
  }

  /** Undefined for a request that may go on. */
  async refusalOf(call: Call, validates: boolean): Promise<Response | undefined> {
    const { operation, received, params } = call
    const unauthorized = this.#options.security ? this.#unauthorized(call) : undefined
    if (unauthorized || !validates) return unauthorized
    const faults = requestFaults(operation.contract(), received, params)
    if (faults.length === 0) return undefined
    const usual = faults.some((it) => it.parameter === 'Content-Type') ? 415 : 400
    const status = this.#options.documentedErrors && documentedStatus(operation, usual, faults)
    const problem = call.refuse(status || usual, faults)
    return status ? this.#responder.reply(call, { status }) : problem
  }

  /** It fails no test, since an app that is signed out is meant to get it. */
  #unauthorized(call: Call): Promise<Response> | Response | undefined {
    const { security } = call.operation.contract()
    const detail = missingCredentials(security, call.received)
    if (detail === undefined) return undefined
    const headers = challengesOf(security).map((it): [string, string] => ['www-authenticate', it])
    if (hasBody(call.operation, 401)) return this.#responder.reply(call, { status: 401, headers })
    const problem = problemResponse(401, detail)
    for (const [name, value] of headers) problem.headers.append(name, value)
    return problem
  }
}

/** A status with an entry of its own comes before one that `4XX` or `default` covers. */
function documentedStatus(
  operation: Operation,
  usual: number,
  faults: readonly Fault[],
): number | undefined {
  const isAboutFields = faults.every((it) => it.in === 'body' && it.pointer !== '#')
  const wanted = usual === 415 ? [415, 400, 422] : isAboutFields ? [422, 400] : [400, 422]
  const described = wanted.filter((status) => hasBody(operation, status))
  const isListed = (status: number): boolean =>
    responseSpecFor(operation, status)!.status === String(status)
  return described.find(isListed) ?? described.find((status) => status === usual)
}

/** A lone `default` describes the success, and no error. */
function hasBody(operation: Operation, status: number): boolean {
  const spec = responseSpecFor(operation, status)
  const isSuccess = spec?.status === 'default' && spec === operation.contract().responses[0]
  return spec !== undefined && !isSuccess && spec.contents.length > 0
}
