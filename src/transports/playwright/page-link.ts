import type { BrowserContext, Frame, Page, Request } from '@playwright/test'
import { createRequestId } from '../../core/exchange/exchange.ts'
import { amendFetch } from './page/amend-fetch.ts'
import { countCalls } from './page/count-calls.ts'
import { exposeUploads } from './page/expose-uploads.ts'
import { feedEventSource } from './page/feed-event-source.ts'
import { linkToTest } from './page/link-to-test.ts'
import { outrankOwnMocks } from './page/outrank-own-mocks.ts'
import type { PageCalls, TestCalls } from './page/protocol.ts'

export type Target = BrowserContext | Page

/** The line between one mock and the scripts that it puts in every document. */
export class PageLink {
  readonly name: string = `standin_${createRequestId()}`

  async install(target: Target, callsFor: (frame: Frame) => TestCalls): Promise<void> {
    await target.exposeBinding(this.name, ({ frame }, name: keyof TestCalls, ...args: unknown[]) =>
      Reflect.apply(callsFor(frame)[name], undefined, args),
    )
    const parts = [exposeUploads, amendFetch, feedEventSource, outrankOwnMocks, countCalls].join()
    const content = `{ const link = (${linkToTest})(${JSON.stringify(this.name)}); for (const part of [${parts}]) part(link) }`
    await target.addInitScript({ content })
  }

  /** Gives undefined if the document has gone, or was loaded before the scripts were added. */
  async call<Name extends keyof PageCalls>(
    frame: Frame | undefined,
    name: Name,
    ...args: Parameters<PageCalls[Name]>
  ): Promise<Awaited<ReturnType<PageCalls[Name]>> | undefined> {
    const expression = `globalThis[Symbol.for("${this.name}")]?.${name}(...${JSON.stringify(args)})`
    return frame?.evaluate<Awaited<ReturnType<PageCalls[Name]>>>(expression).catch(() => undefined)
  }
}

/** A Service Worker's request has none, and nor has the first of a popup. */
export function frameOf(request: Request): Frame | undefined {
  try {
    return request.frame()
  } catch {
    return undefined
  }
}
