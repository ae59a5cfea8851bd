import { messageOf } from '../../core/base/errors.ts'
import { invalidOption } from '../../core/base/option-check.ts'
import { HttpResponse } from '../../core/http/http-response.ts'
import { refuse } from '../control/endpoints.ts'
import { BodyTooLarge, readJson } from '../control/json-body.ts'
import { builtin } from '../node/builtins.ts'
import { ownFile, readWorkerFile } from '../service-worker/worker-file.ts'
import type { DevMock } from './dev-mock.ts'
import { takesSocket, targetOf } from './page-sockets.ts'
import { PATHS } from './paths.ts'

/** After this the app runs, though only its `fetch` and XHR are certain to be mocked. */
const GATE_MILLISECONDS = 10_000

/** Answers what the script in a page asks for by HTTP. */
export class PageEndpoints {
  readonly #dev: DevMock
  readonly #hasPanel: boolean
  /** For each page that is loading, when it has opened its channel. */
  readonly #gates = new Map<string, { opened: Promise<void>; open(): void }>()

  constructor(dev: DevMock, hasPanel: boolean) {
    this.#dev = dev
    this.#hasPanel = hasPanel
  }

  /** The HTML that starts the relay, and keeps the rest of the page back until the relay is ready. */
  newGate(nonce: string | undefined): { tags: string; opened: Promise<void> } {
    const page = crypto.randomUUID()
    let open!: () => void
    const opened = new Promise<void>((resolve) => (open = resolve))
    this.#gates.set(page, { opened, open })
    setTimeout(() => this.openGate(page), GATE_MILLISECONDS).unref()
    const { transport = 'auto' } = this.#dev.startOptions
    const data = `data-page="${page}" data-transport="${transport}"${this.#hasPanel ? ' data-panel' : ''}`
    const allowed = nonce ? ` nonce="${nonce}"` : ''
    const tags = [
      `<script src="${PATHS.script}" ${data}${allowed}></script>`,
      `<noscript><link rel="stylesheet" href="${PATHS.noScript}?page=${page}"${allowed}></noscript>`,
      `<script src="${PATHS.gate}?page=${page}"${allowed}></script>`,
    ]
    return { tags: tags.join(''), opened }
  }

  openGate(page: string): void {
    this.#gates.get(page)?.open()
    this.#gates.delete(page)
  }

  async answer(request: Request): Promise<Response> {
    try {
      return await this.#answer(request, new URL(request.url))
    } catch (error) {
      return refuse(error instanceof BodyTooLarge ? 413 : 400, messageOf(error))
    }
  }

  async #answer(request: Request, url: URL): Promise<Response> {
    switch (`${request.method} ${url.pathname}`) {
      case `GET ${PATHS.script}`:
        return script(builtin('fs').readFileSync(ownFile('dev-page.js'), 'utf8'))
      case `GET ${PATHS.worker}`:
        return script(readWorkerFile(), { 'service-worker-allowed': '/' })
      case `GET ${PATHS.gate}`:
        await this.#gates.get(url.searchParams.get('page')!)?.opened
        // A framework that hydrates the whole document must find it as it was rendered.
        return script(
          'document.currentScript.previousSibling.remove();document.currentScript.remove()',
        )
      case `GET ${PATHS.noScript}`:
        this.openGate(url.searchParams.get('page')!)
        return new HttpResponse('', { headers: { 'content-type': 'text/css' } })
      case `POST ${PATHS.socket}`:
        return HttpResponse.json(await takesSocket(this.#dev.forPage(url.origin), targetOf(url)))
      case `POST ${PATHS.cookies}`:
        return settingCookies(await readJson(request))
      default:
        return refuse(404, 'These paths are for the script that standin adds to a page.')
    }
  }
}

function script(code: string, headers?: Record<string, string>): Response {
  const own = { 'content-type': 'text/javascript; charset=utf-8', 'cache-control': 'no-store' }
  return new HttpResponse(code, { headers: { ...own, ...headers } })
}

function settingCookies(cookies: unknown): Response {
  if (!Array.isArray(cookies)) throw invalidOption('Send a list of Set-Cookie values.')
  const headers = cookies.map((cookie): [string, string] => ['set-cookie', String(cookie)])
  return new HttpResponse(null, { status: 204, headers })
}
