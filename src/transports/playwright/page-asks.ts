import type { Frame } from '@playwright/test'
import type { Pass, Verdict } from '../../core/exchange/network.ts'
import { builtin } from '../node/builtins.ts'
import { linesOf } from '../node/mocked-message.ts'
import { BrowserRequest } from './browser-request.ts'
import type { Feeds } from './feeds.ts'
import type { PageRequest, PageVerdict } from './page/protocol.ts'

export type AskWithOffer = (
  request: BrowserRequest,
  offer: () => Promise<boolean>,
) => Promise<Verdict>

interface Asked {
  readonly request: BrowserRequest
  verdict?: Promise<PageVerdict>
  /** Set once the page has been offered the request. */
  answer?: (isTaken: boolean) => void
  /** Set while it is on its way from the page to the route. */
  pass?: Pass | undefined
}

/** The requests that a standin in the page puts to the test before it tries its own handlers. */
export class PageAsks {
  readonly #asked = new Map<string, Asked>()
  readonly #feeds: Feeds
  readonly #decide: AskWithOffer

  constructor(feeds: Feeds, decide: AskWithOffer) {
    this.#feeds = feeds
    this.#decide = decide
  }

  async ask(id: string, fields: PageRequest, frame: Frame): Promise<PageVerdict> {
    const body = fields.body ? builtin('buffer').Buffer.from(fields.body, 'base64') : undefined
    const cookies = fields.sendsCookies ? await frame.page().context().cookies(fields.url) : []
    const cookie = cookies.map(({ name, value }) => `${name}=${value}`).join('; ')
    const lines = cookie ? [...fields.lines, ['cookie', cookie] as [string, string]] : fields.lines
    const asked: Asked = { request: new BrowserRequest({ ...fields, lines, body, frame }) }
    this.#asked.set(id, asked)

    return new Promise((reply) => {
      let isTaken = false
      const offer = (): Promise<boolean> =>
        new Promise((resolve) => {
          asked.answer = (answer) => resolve((isTaken = answer))
          asked.request.onAbort(() => asked.answer!(true))
          reply({ type: 'offer' })
        })
      asked.verdict = this.#decide(asked.request, offer).then((verdict) => {
        const isGoingOut = verdict.type === 'pass' && !isTaken && !asked.request.isAborted
        if (isGoingOut) asked.pass = verdict
        else this.#asked.delete(id)
        if (!isGoingOut && verdict.type === 'pass') verdict.observe?.()
        return this.#forPage(verdict, frame)
      })
      void asked.verdict.then(reply)
    })
  }

  async answer(id: string, isTaken: boolean): Promise<PageVerdict> {
    const asked = this.#asked.get(id)
    asked?.answer?.(isTaken)
    return asked?.verdict ?? { type: 'fail', fault: undefined }
  }

  /** The verdict on a request that has been here, so that the handlers do not see it twice. */
  takePass(method: string, url: string): Pass | undefined {
    for (const [id, { request, pass }] of this.#asked) {
      if (!pass || request.method !== method || request.url !== url) continue
      this.#asked.delete(id)
      // The page has made the edits.
      return { ...pass, headerEdits: new Map() }
    }
    return undefined
  }

  end(id: string): void {
    const asked = this.#asked.get(id)
    this.#asked.delete(id)
    if (asked?.pass) asked.pass.observe?.()
    else asked?.request.abort()
  }

  endWhere(isGone: (frame: Frame | undefined) => boolean): void {
    for (const [id, { request }] of this.#asked) if (isGone(request.fields.frame)) this.end(id)
  }

  #forPage(verdict: Verdict, frame: Frame): PageVerdict {
    if (verdict.type === 'fail') return { type: 'fail', fault: verdict.fault }
    if (verdict.type === 'pass') {
      return { type: 'pass', headerEdits: [...verdict.headerEdits], bypassed: verdict.bypassed }
    }
    const { status, statusText, headers, body } = verdict.response
    const feed = body ? this.#feeds.add(frame, body) : undefined
    return { type: 'respond', status, statusText, lines: linesOf(headers), feed }
  }
}
