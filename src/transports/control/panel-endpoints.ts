// The routes that only the panel calls. They are not public, and any release may change them.
import { bareMessageOf } from '../../core/base/errors.ts'
import { invalidOption } from '../../core/base/option-check.ts'
import { HttpResponse } from '../../core/http/http-response.ts'
import { entryOf } from '../../core/journal/entry-view.ts'
import { journalOf } from '../../core/journal/journal.ts'
import type { Recording } from '../../core/journal/recording.ts'
import { readEdit } from '../../steering/choices-edit.ts'
import { MOST_HAR_MEGABYTES, PANEL_ROUTES } from '../../steering/wire.ts'
import { ChangeFeed } from './change-feed.ts'
import { done, json, refuse, UNCACHED, type Endpoints } from './endpoints.ts'
import { bytesSoFar, toWireFrame } from './journal-content.ts'
import { readJson } from './json-body.ts'
import type { SteeredMock } from './steered-mock.ts'

/** Makes a request of the journal anew, and gives the status of the answer. */
export type SendAgain = (request: Request, isFromPage: boolean) => Promise<number>

export function panelEndpoints(steered: SteeredMock, sendAgain: SendAgain): Endpoints {
  const { mock, steering } = steered
  const feed = new ChangeFeed(steered)

  /** For a route that is about the request which `?id=` names. */
  const about =
    (action: (recording: Recording, url: URL) => Promise<Response>) =>
    (request: Request): Response | Promise<Response> => {
      const url = new URL(request.url)
      const id = url.searchParams.get('id')
      const recording = journalOf(mock.scope()).recordings.find((it) => it.id === id)
      return recording ? action(recording, url) : refuse(404, 'The journal no longer holds it.')
    }

  const endpoints: Endpoints = {
    changes: {
      GET(request: Request): Response {
        const url = new URL(request.url)
        const changes = feed.since(url.searchParams.get('run'), countIn(url, 'since'), url.origin)
        return changes ? json(changes) : done()
      },
    },
    choices: {
      async PATCH(request: Request): Promise<Response> {
        const body = await readJson(request)
        steered.edit(asBadInput(() => readEdit(body)))
        return done()
      },
    },
    har: {
      async PUT(request: Request): Promise<Response> {
        const advice = 'Serve a larger recording with fromHar() among the handlers.'
        const { name, text } = Object(await readJson(request, MOST_HAR_MEGABYTES, advice))
        if (typeof name !== 'string' || typeof text !== 'string') {
          throw invalidOption('Send the "name" and the "text" of a HAR file.')
        }
        asBadInput(() => steered.setHar({ name, text }))
        return done()
      },
      DELETE: () => (steered.setHar(undefined), done()),
    },
    list: { DELETE: () => (feed.clear(), done()) },
    body: {
      GET: about(async ({ requestBody, responseBody }, url) => {
        const body = url.searchParams.get('of') === 'request' ? requestBody : responseBody
        // Never its own type, or a mocked page would run as a page of this origin.
        const headers = { ...UNCACHED, 'content-type': 'application/octet-stream' }
        const from = countIn(url, 'from')
        return new HttpResponse((await bytesSoFar(body)).subarray(from), { headers })
      }),
    },
    decoded: { GET: about(async ({ visit }) => json(visit.decoded ?? {})) },
    frames: {
      GET: about(async ({ frames = [] }, url) =>
        json(await Promise.all(frames.slice(countIn(url, 'from')).map(toWireFrame))),
      ),
    },
    'switched-off': {
      GET: about(async (recording, url) => {
        // A relative path is on the page's origin. On a bare port, it is on whichever was asked.
        const origin = steered.marksSides ? url.origin : recording.url.origin
        const base = mock.settings.base ?? `${origin}/*`
        return json(await steering.switchedOffFor(entryOf(recording).request, base))
      }),
    },
    'send-again': {
      POST: about(async (recording) => {
        try {
          return json({ status: await sendAgain(entryOf(recording).request, recording.isFromPage) })
        } catch (error) {
          return refuse(502, bareMessageOf(error))
        }
      }),
    },
  }
  return Object.fromEntries(
    Object.entries(endpoints).map(([name, actions]) => [PANEL_ROUTES + name, actions]),
  )
}

function countIn({ searchParams }: URL, name: string): number {
  const text = searchParams.get(name) ?? '0'
  if (/^\d{1,15}$/.test(text)) return Number(text)
  throw invalidOption(`"${name}" must be a whole number.`)
}

/** Whatever reading a client's data throws is the client's fault, and so gets a 400. */
function asBadInput<Value>(read: () => Value): Value {
  try {
    return read()
  } catch (error) {
    throw invalidOption(bareMessageOf(error))
  }
}
