import { messageOf, StandinError } from '../../core/base/errors.ts'
import type { ResponseTap } from '../../core/exchange/network.ts'
import { HttpResponse } from '../../core/http/http-response.ts'
import { bodyOf, captureRequest, headerLinesOf } from './capture.ts'
import type { CassetteFile } from './cassette-file.ts'
import { trafficRedactor } from './redact-traffic.ts'
import type { RedactionRules } from './redaction-rules.ts'
import { relayBody } from './relay-body.ts'
import { resend } from './resend.ts'
import { REDACTED } from './secrets.ts'
import { Take } from './take.ts'
import {
  headerIn,
  isAboutTransfer,
  type HeaderLines,
  type RequestData,
  type ResponseData,
  type Traffic,
} from './traffic.ts'
import { Unrecordable } from './unrecordable.ts'
import { toEntry } from './write-entry.ts'

/**
 * Adds real requests to a file, each with its response. An entry is in the file by the time its
 * body ends, so there is nothing to flush.
 */
export class Recorder {
  readonly #file: CassetteFile
  readonly #redacts: boolean
  readonly #redact: (traffic: Traffic) => Traffic

  constructor(file: CassetteFile, redaction: RedactionRules | undefined) {
    this.#file = file
    this.#redacts = redaction !== undefined
    this.#redact = trafficRedactor(redaction)
  }

  /** For a request that its own client is about to send. `report` hears why it was not recorded. */
  watch(sent: RequestData, signal: AbortSignal, report: (reason: unknown) => void): ResponseTap {
    const save = this.#begin(sent)
    return new Take(sent.method, {
      keep: save,
      giveUp(reason): void {
        report(reason)
        try {
          save(undefined)
        } catch {
          // A file that cannot be written has just been reported.
        }
      },
      hasClientLeft: () => signal.aborted,
    })
  }

  /**
   * For a request that cannot be watched. It sends that itself, and gives the real response,
   * credentials and all. If no response comes, this rejects and records nothing.
   */
  async record(request: Request): Promise<Response> {
    const sent = await captureRequest(request, await bodyOf(request.clone()))
    const save = this.#begin(sent)
    const real = await resend(request)
    const { status, statusText } = real
    try {
      checkCredentials(sent, status)
    } catch (error) {
      await real.body?.cancel()
      throw error
    }
    const decoded = headerLinesOf(real.headers).filter(([name]) => name !== 'content-encoding')
    const headers = lastingHeaders(sent, decoded)
    const body = await relayBody(real, (kept) => save({ status, statusText, headers, ...kept }))
    return new HttpResponse(body, { status, statusText, headers: headers as [string, string][] })
  }

  /** Gives how to write the request's entry, or with undefined to take it out again. */
  #begin(request: RequestData): (response: ResponseData | undefined) => void {
    const fill = this.#file.reserve()
    const [startedAt, began] = [Date.now(), performance.now()]
    return (real) => {
      if (real) checkCredentials(request, real.status)
      if (real && this.#redacts) checkDecoded(real)
      const response = real && { ...real, headers: lastingHeaders(request, real.headers) }
      const duration = performance.now() - began
      try {
        fill(response && toEntry(this.#redact({ startedAt, duration, request, response })))
      } catch (cause) {
        const message = `${this.#file.name} cannot be written: ${messageOf(cause)}`
        throw new StandinError('ERR_STANDIN_RECORDING', message, { cause })
      }
    }
  }
}

/** The body is stored decoded, so its length no longer holds. Sorted, so that a diff stays small. */
function lastingHeaders({ method }: RequestData, headers: HeaderLines): HeaderLines {
  return headers
    .filter(([name]) => !isAboutTransfer(name) || (method === 'HEAD' && name === 'content-length'))
    .sort(
      ([a], [b]) =>
        Number(a === 'set-cookie') - Number(b === 'set-cookie') || Number(a > b) - Number(a < b),
    )
}

/** Redaction cannot see into a body that is still compressed, but a reader of the file could. */
function checkDecoded({ headers, body }: ResponseData): void {
  const coding = /\b(gzip|deflate|br|zstd|compress)\b/i.exec(
    headerIn(headers, 'content-encoding') ?? '',
  )
  if (!coding || !body?.length) return
  throw new Unrecordable(
    'compressed-body',
    `its ${coding[0]} body cannot be decompressed here, and so cannot be searched for credentials`,
  )
}

function checkCredentials({ url, headers }: RequestData, status: number): void {
  if (status !== 401 && status !== 403) return
  if (![url, ...headers.map(([, value]) => value)].some((text) => text.includes(REDACTED))) return
  throw new Unrecordable(
    'redacted-credential',
    `the server answered ${status} to a credential that came redacted from a replay`,
  )
}
