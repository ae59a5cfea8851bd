import { bareMessageOf, describeValue } from '../../core/base/errors.ts'
import { checkOptions, invalidOption } from '../../core/base/option-check.ts'
import type { Exchange } from '../../core/exchange/exchange.ts'
import type { HttpHandler } from '../../core/handlers/http-handler.ts'
import { tagOf } from '../../core/http/body.ts'
import { HttpResponse } from '../../core/http/http-response.ts'
import { passthrough } from '../../core/http/passthrough.ts'
import { redactUrl } from '../../core/http/redaction.ts'
import { RETAINED_BYTES } from '../../core/http/replayable-stream.ts'
import { isHttpUrl, splitUrl } from '../../core/http/url.ts'
import { compileList, matchesAny, PATH_LIST, type PathList } from '../../core/routing/url-filter.ts'
import { unreadableDocument } from '../../documents/document-error.ts'
import { bodyOf, captureRequest } from './capture.ts'
import { CassetteFile } from './cassette-file.ts'
import { Matcher } from './matching.ts'
import { refuse } from './miss.ts'
import { Player, REPLAY_RULES, type ReplayOptions } from './player.ts'
import { trafficIn } from './read-har.ts'
import { Recorder } from './recorder.ts'
import { replayHandler } from './replay-handler.ts'
import { Unrecordable, type Obstacle } from './unrecordable.ts'

export type CassetteMode = 'replay' | 'record' | 'record-missing'

export interface CassetteOptions extends ReplayOptions {
  /**
   * `'replay'`, the default, never uses the network. `'record'` always does, and replaces the file.
   * `'record-missing'` replays what the file has, and adds the rest to it.
   */
  mode?: CassetteMode | undefined
  /** Takes only the requests to these origins or paths. */
  only?: PathList
  /** Leaves the requests to these origins or paths alone. */
  except?: PathList
}

const MODES: readonly unknown[] = ['replay', 'record', 'record-missing']

const WAYS_OUT: Record<Obstacle, string> = {
  'large-body': 'Name its path in "except"',
  'compressed-body': 'Name its path in "except", or pass { redact: false }',
  'redacted-credential': 'Record the whole file again, with the mode "record"',
}

/**
 * Handlers that record real traffic to a HAR file, or replay it from there. It needs Node.
 * @example
 * server.use(...cassette('test/checkout.har'))
 */
export function cassette(path: string | URL, options: CassetteOptions = {}): HttpHandler[] {
  checkArguments(path, options)
  const { mode = 'replay', timing } = options
  const [only, except] = [compileList(options.only), compileList(options.except)]
  const matcher = new Matcher('cassette()', options)
  const file = new CassetteFile(path, mode !== 'record')
  if (mode === 'replay' && !file.original) {
    throw unreadableDocument(
      file.name,
      'There is no such cassette. Check the path, or make it with { mode: "record" }.',
    )
  }
  // What this run records is not replayed in it, or a poll would get its first answer for ever.
  const recorded = file.original && mode !== 'record' ? trafficIn(file.original) : []
  const player = new Player(file.name, recorded, matcher, timing)
  const recorder = new Recorder(file, matcher.redaction)

  function accepts(request: Request): boolean {
    const url = splitUrl(request.url)
    const isChosen = (!only || matchesAny(only, url)) && !(except && matchesAny(except, url))
    return isChosen && isHttpUrl(url.href) && !request.headers.has('upgrade')
  }

  async function respond(
    request: Request,
    exchange: Exchange | undefined,
    isWrapped: boolean,
  ): Promise<Response> {
    const body = await bodyOf(request.clone())
    const asked = await captureRequest(request, body)
    const replayed = await player.play(asked, exchange)
    if (replayed) return replayed
    if (mode === 'replay') {
      return player.miss(asked, exchange, 'Add it with { mode: "record-missing" }.')
    }
    const fail = (reason: unknown): Response => {
      const subject = `${asked.method} ${redactUrl(matcher.redact(asked).url)}`
      const message = `${subject} was not recorded: ${reasonOf(reason)}.`
      return refuse(exchange, 'ERR_STANDIN_RECORDING', message, reason)
    }
    // A transport keeps only so much of an upload that has been read, and could not send the rest.
    if (exchange?.incoming.isTappable && !isWrapped && body.length <= RETAINED_BYTES) {
      const headers = asked.headers.filter(([name]) => name !== 'cookie')
      const cookie = clientsCookies(exchange)
      if (cookie) headers.push(['cookie', cookie])
      exchange.tap = recorder.watch({ ...asked, headers }, request.signal, fail)
      return passthrough()
    }
    try {
      return await recorder.record(withClientsCookies(request, exchange))
    } catch (error) {
      return request.signal.aborted ? HttpResponse.error() : fail(error)
    }
  }

  return [replayHandler(/.+/, '*', { accepts, respond })]
}

/** The mocks' cookie jar adds to what handlers see. A real server gets only what the client sent. */
function clientsCookies(exchange: Exchange): string | null {
  return exchange.incoming.header('cookie')
}

function withClientsCookies(request: Request, exchange: Exchange | undefined): Request {
  const cookies = exchange && clientsCookies(exchange)
  if (cookies) request.headers.set('cookie', cookies)
  else if (exchange) request.headers.delete('cookie')
  return request
}

/** `fetch` says only "fetch failed", and has the reason in the cause. */
function reasonOf(error: unknown): string {
  if (error instanceof Unrecordable) return `${error.message}. ${WAYS_OUT[error.obstacle]}`
  const { cause } = error as { cause?: Error & { code?: string } }
  const reason = (error as Error).name === 'TypeError' && cause
  return reason ? reason.message || String(reason.code) : bareMessageOf(error)
}

function checkArguments(path: unknown, options: CassetteOptions): void {
  const isPath = tagOf(path) === 'URL' || (typeof path === 'string' && path !== '')
  if (!isPath || /^(https?|data|blob):/i.test(String(path))) {
    throw invalidOption(`cassette() takes the path of a file, but got ${describeValue(path)}.`)
  }
  checkOptions('cassette()', options, {
    ...REPLAY_RULES,
    mode: {
      expected: '"replay", "record" or "record-missing"',
      accepts: (value) => MODES.includes(value),
    },
    only: PATH_LIST,
    except: PATH_LIST,
  })
}
