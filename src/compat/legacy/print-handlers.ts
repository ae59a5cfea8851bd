/** Lists handlers on the console, each with the place that declared it. */
export function printHandlers(handlers: readonly object[]): void {
  for (const handler of handlers) {
    const { info } = handler as { info?: { header: string; callFrame?: string } }
    if (!info) continue
    const kind = 'operationType' in info ? 'graphql' : 'rest'
    console.log('%s', `[${kind}] ${info.header}\n  Declaration: ${info.callFrame}\n`)
  }
}
