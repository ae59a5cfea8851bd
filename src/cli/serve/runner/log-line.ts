import { redactUrl } from '../../../core/http/redaction.ts'
import { printable } from '../../../transports/http-server/printable.ts'
import type { Log } from '../../../transports/http-server/site.ts'

const LONGEST_PART = 200

/** The one line of one request. It is written when the answer begins, since a stream may not end. */
export class LogLine implements Log {
  readonly #request: string
  readonly #began = performance.now()
  #isWritten = false

  constructor(method: string, url: URL) {
    this.#request = `${method} ${url.pathname}${url.search}`
  }

  write(status: number | undefined, note: string): void {
    if (this.#isWritten) return
    this.#isWritten = true
    const time = new Date().toTimeString().slice(0, 8)
    const duration = `${Math.round(performance.now() - this.#began)} ms`
    const parts = [time, `${status ?? '---'} ${this.#request}`, duration, note].map(shown)
    process.stdout.write(`${parts.join('  ')}\n`)
  }
}

function shown(text: string): string {
  const safe = printable(redactUrl(text))
  return safe.length > LONGEST_PART ? `${safe.slice(0, LONGEST_PART)}…` : safe
}
