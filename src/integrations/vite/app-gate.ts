// A page runs its module scripts in order, each once it has loaded, but does not wait at a top-level
// await. So the dev server keeps the app back by not finishing a script that comes before it.
// Unlike loading the app by `import()`, this leaves `DOMContentLoaded` after the app's code.
import type { Middleware } from './vite-types.ts'

const GATE_FILE = '@standin/gate.js'

/** Then the connection is given up, since a few tabs could take all that a browser allows. */
const ROUND_MILLISECONDS = 250
/** About 30 seconds. The handlers module may be waiting for the app itself. */
const LAST_ROUND = 120

/** The address of a script that loads only once the same address has been sent a POST. */
export function newGateUrl(base: string): string {
  return `${base}${GATE_FILE}?page=${crypto.randomUUID()}`
}

/** Only the end is compared, because Vite 5 puts the base in front a second time. */
export function isGateUrl(url: string): boolean {
  return url.split('?')[0]!.endsWith(`/${GATE_FILE}`)
}

export function gateMiddleware(): Middleware {
  /** Pages that have started lately. */
  const started = new Set<string>()
  const waiting = new Map<string, () => void>()

  return (request, response, next) => {
    const { url = '' } = request
    if (!isGateUrl(url)) return next()
    const [path, search] = url.split('?')
    const query = new URLSearchParams(search)
    const page = query.get('page') ?? ''
    const round = Number(query.get('round'))
    const send = (code = ''): void => {
      response.writeHead(200, { 'content-type': 'text/javascript', 'cache-control': 'no-store' })
      response.end(code)
    }
    if (request.method === 'POST') {
      // Kept for a while, since a browser may ask for the same script more than once.
      started.add(page)
      setTimeout(() => started.delete(page), LAST_ROUND * ROUND_MILLISECONDS).unref()
      waiting.get(page)?.()
      return send()
    }

    const endRound = (): void => {
      clearTimeout(timer)
      waiting.delete(page)
      query.set('round', String(round + 1))
      const isOpen = started.has(page) || !(round < LAST_ROUND)
      send(isOpen ? '' : `import ${JSON.stringify(`${path}?${query}`)}`)
    }
    const timer = setTimeout(endRound, started.has(page) ? 0 : ROUND_MILLISECONDS)
    waiting.set(page, endRound)
  }
}
