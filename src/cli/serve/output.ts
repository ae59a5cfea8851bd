/** What a terminal would act on, or show in another order than it is written. */
const UNPRINTABLE = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu

/** Text that stays on its line, and only shows. */
export function printable(text: string): string {
  const escape = (character: string): string =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`
  return text.replace(UNPRINTABLE, escape)
}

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
