import { printable } from '../../transports/http-server/printable.ts'

/** Text of several lines, none of which but the first can pass for one of the log's own. */
export function printableBlock(text: string): string {
  return text.split('\n').map(printable).join('\n  ')
}

export function printProblem(text: string): void {
  console.error(`standin: ${printableBlock(text)}`)
}

export function countOf(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`
}
