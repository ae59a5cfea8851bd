import type { TestLink } from './protocol.ts'

export function linkToTest(name: string): TestLink {
  const page = globalThis as unknown as Record<string | symbol, unknown>
  const call = (async (...args: unknown[]) =>
    (page[name] as (...args: unknown[]) => unknown)(...args)) as TestLink['call']

  const bodyFrom: TestLink['bodyFrom'] = (feed, signal) => {
    const cancel = (): void => void call('cancel', feed).catch(() => {})
    const source: UnderlyingDefaultSource<Uint8Array> = {
      start(controller) {
        const abort = (): void => (controller.error(signal?.reason), cancel())
        if (signal?.aborted) abort()
        signal?.addEventListener('abort', abort)
      },
      async pull(controller) {
        const chunk = await call('read', feed).catch(() => {
          throw new TypeError('network error')
        })
        if (chunk === null) return controller.close()
        controller.enqueue(Uint8Array.from(atob(chunk as string), (it) => it.charCodeAt(0)))
      },
      cancel,
    }
    return new ReadableStream(source, { highWaterMark: 0 })
  }

  call('greet').catch(() => {})
  const calls = (page[Symbol.for(name)] = {})
  return { name, calls, call, bodyFrom }
}
