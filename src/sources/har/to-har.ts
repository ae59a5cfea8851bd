import { describeValue, messageOf } from '../../core/base/errors.ts'
import { checkOptions, invalidOption } from '../../core/base/option-check.ts'
import { web } from '../../core/base/platform.ts'
import { afterRealTime } from '../../core/base/real-timers.ts'
import { RETAINED_BYTES } from '../../core/http/replayable-stream.ts'
import type { JournalEntry, JournalFrame } from '../../core/journal/journal-entry.ts'
import { joinBytes, toBase64 } from './bytes.ts'
import { bodyOf, captureRequest, decompress, headerLinesOf } from './capture.ts'
import { harOf, type Har, type HarEntry, type HarFrame } from './har-format.ts'
import { trafficRedactor } from './redact-traffic.ts'
import {
  REDACT_OPTION,
  toRedactionRules,
  type RedactionRules,
  type RedactOptions,
} from './redaction-rules.ts'
import { Redactor } from './redactor.ts'
import type { Bytes, Traffic } from './traffic.ts'
import { toEntry } from './write-entry.ts'

export interface ToHarOptions {
  /** Credentials are hidden unless this is `false`. */
  redact?: RedactOptions | boolean
}

interface BodySoFar {
  readonly bytes: Bytes | undefined
  readonly isCutShort: boolean
}

/** How long a body may take to end. An event stream never does. */
const PATIENCE_MS = 1000

/** Turns requests from the journal into an HTTP Archive: `await toHar(server.requests())`. */
export async function toHar(
  requests: readonly JournalEntry[],
  options?: ToHarOptions,
): Promise<Har> {
  if (!Array.isArray(requests) || !requests.every((entry) => entry?.request)) {
    throw invalidOption(
      `toHar() takes what requests() gives, as in toHar(server.requests()), but got ${describeValue(requests)}.`,
    )
  }
  checkOptions('toHar()', options, { redact: REDACT_OPTION })
  const rules = toRedactionRules('toHar()', options?.redact)
  const traffic = await Promise.all(requests.map(capture))
  const entries = traffic.map(trafficRedactor(rules)).map(toEntry)
  return harOf(await Promise.all(entries.map((it, at) => withFrames(it, requests[at]!, rules))))
}

async function capture(entry: JournalEntry): Promise<Traffic> {
  const { startedAt, duration = 0 } = entry
  const [sent, response] = await Promise.all([readSoFar(entry.request), captureResponse(entry)])
  const request = await captureRequest(entry.request, sent.isCutShort ? undefined : sent.bytes)
  return { startedAt, duration, request, response }
}

async function withFrames(
  entry: HarEntry,
  { frames }: JournalEntry,
  rules: RedactionRules | undefined,
): Promise<HarEntry> {
  if (!frames) return entry
  const request = { ...entry.request, url: entry.request.url.replace(/^http/, 'ws') }
  const messages = await Promise.all(frames.map((frame) => exportFrame(frame, rules)))
  return { ...entry, request, _resourceType: 'websocket', _webSocketMessages: messages }
}

async function captureResponse(entry: JournalEntry): Promise<Traffic['response']> {
  const { response, outcome, error } = entry
  if (!response) {
    return { error: error ? messageOf(error).split('\n')[0]! : `No response came (${outcome}).` }
  }
  const { status, statusText, headers } = response
  const { bytes, isCutShort } = await readSoFar(response)
  // The journal has a real response as the client decoded it, and a handler's as it was returned.
  const body = bytes && outcome === 'mocked' ? await decompress(bytes, headers) : bytes
  return { status, statusText, headers: headerLinesOf(headers), body, isCutShort }
}

async function readSoFar(message: Request | Response): Promise<BodySoFar> {
  const chunks: Uint8Array[] = []
  let cancelTimer: (() => void) | undefined
  let hasEnded = false
  try {
    const reader = message.body?.getReader()
    // Firefox's requests have no stream.
    if (!reader) return { bytes: await bodyOf(message), isCutShort: false }
    let isLate = false
    cancelTimer = afterRealTime(PATIENCE_MS, () => {
      isLate = true
      reader.cancel().catch(() => {})
    })
    for (let size = 0; size <= RETAINED_BYTES;) {
      const { done, value } = await reader.read()
      hasEnded = done && !isLate
      if (done) break
      chunks.push(value)
      size += value.length
    }
  } catch {
    // It broke off, or the journal did not keep it. Either way the entry says so.
  } finally {
    cancelTimer?.()
  }
  const bytes = hasEnded || chunks.length > 0 ? joinBytes(chunks) : undefined
  return { bytes, isCutShort: !hasEnded }
}

async function exportFrame(
  { from, data, at }: JournalFrame,
  rules: RedactionRules | undefined,
): Promise<HarFrame> {
  const head = { type: from === 'client' ? 'send' : 'receive', time: at / 1000 } as const
  if (typeof data !== 'string') {
    return { ...head, opcode: 2, data: toBase64(await bodyOf(new web.Response(data as BodyInit))) }
  }
  return { ...head, opcode: 1, data: rules ? new Redactor(rules).text(['body'], data) : data }
}
