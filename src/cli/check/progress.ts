import { printable } from '../../transports/http-server/printable.ts'

const CLEAR_LINE = '\r\x1b[K'

/** Shows on standard error which request is under way: in place on a terminal, and else line by line. */
export class Progress {
  readonly #total: number
  #count = 0

  constructor(total: number) {
    this.#total = total
  }

  show(label: string): void {
    const { isTTY, columns } = process.stderr
    const line = `[${++this.#count}/${this.#total}] ${printable(label)}`
    process.stderr.write(isTTY ? CLEAR_LINE + line.slice(0, (columns || 80) - 1) : `${line}\n`)
  }

  end(): void {
    if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE)
  }
}
