import { bypass } from '../../core/bypass.ts'
import { messageOf, StandinError } from '../../core/errors.ts'
import { web } from '../../core/platform.ts'
import { HttpResponse } from '../../core/responses/http-response.ts'
import { bodyOf, captureRequest, headerLinesOf } from './capture.ts'
import type { CassetteFile } from './cassette-file.ts'
import { relayBody } from './relay-body.ts'
import { trafficRedactor } from './redact-traffic.ts'
import type { RedactionRules } from './redaction-rules.ts'
import { REDACTED } from './secrets.ts'
import { isAboutTransfer, type RequestData, type Traffic } from './traffic.ts'
import { Unrecordable } from './unrecordable.ts'
import { toEntry } from './write-entry.ts'

/** Gives the real response as `fetch` does, with its body decoded. It must follow no redirect. */
export type Send = (request: Request) => Promise<Response>

/** Sends requests to the real network, and adds each to a file with its response. */
export class Recorder {
  readonly #file: CassetteFile
  readonly #redact: (traffic: Traffic) => Traffic

  constructor(file: CassetteFile, redaction: RedactionRules | undefined) {
    this.#file = file
    this.#redact = trafficRedactor(redaction)
  }

  /**
   * Gives the real response, credentials and all. It is in the file by the time its body ends, so
   * there is nothing to flush. If no response comes, this rejects and records nothing.
   */
  async record(request: Request, send: Send = sendPastMocks): Promise<Response> {
    const save = this.#file.reserve()
    const sent = await captureRequest(request, await bodyOf(request.clone()))
    const [startedAt, began] = [Date.now(), performance.now()]
    const real = await send(request)
    const duration = performance.now() - began
    const { status, statusText } = real
    if ((status === 401 || status === 403) && carriesPlaceholder(sent)) {
      await real.body?.cancel()
      throw new Unrecordable(
        'redacted-credential',
        `the server answered ${status} to a credential that came redacted from a replay`,
      )
    }

    // The body is decoded, so its encoding and its length no longer hold.
    const headers = headerLinesOf(real.headers).filter(([name]) =>
      request.method === 'HEAD' && name === 'content-length'
        ? true
        : !isAboutTransfer(name) && name !== 'content-encoding',
    )
    const body = await relayBody(real, (bytes, isCutShort) => {
      const response = { status, statusText, headers, body: bytes, isCutShort }
      const traffic = { startedAt, duration, request: sent, response }
      try {
        save(toEntry(this.#redact(traffic)))
      } catch (cause) {
        const message = `${this.#file.name} cannot be written: ${messageOf(cause)}`
        throw new StandinError('ERR_STANDIN_RECORDING', message, { cause })
      }
    })
    return new HttpResponse(body, { status, statusText, headers: headers as [string, string][] })
  }
}

async function sendPastMocks(request: Request): Promise<Response> {
  const { method, url, signal } = request
  // `fetch` sets these itself, and asks only for the encodings that it can undo.
  const headers = headerLinesOf(request.headers).filter(
    ([name]) => !isAboutTransfer(name) && name !== 'host' && name !== 'accept-encoding',
  ) as [string, string][]
  const body = /^(GET|HEAD)$/.test(method) ? null : await bodyOf(request)
  // Each hop of a redirect is an entry of its own, so that the client follows it on replay too.
  const init = { method, headers, body, redirect: 'manual' } as const
  // Not in the request: in Node, that stops following a signal once it is garbage.
  return (globalThis.fetch ?? web.fetch)(bypass(url, init), { signal })
}

function carriesPlaceholder({ url, headers }: RequestData): boolean {
  return [url, ...headers.map(([, value]) => value)].some((text) => text.includes(REDACTED))
}
