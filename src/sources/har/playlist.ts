import { groupBy } from '../../core/base/group-by.ts'
import type { Scope, Slot } from '../../core/scope/scope.ts'
import type { Identity, Matcher } from './matching.ts'
import { keyOf, type Field } from './request-fields.ts'
import type { RequestData, Traffic } from './traffic.ts'

export interface Track extends Identity {
  readonly traffic: Traffic
  /** Takes from a request's fields those that this recording knows of. */
  readonly view: View
}

type View = (fields: readonly Field[]) => readonly Field[]

const WHOLE: View = (fields) => fields
const WITHOUT_UPLOADS: View = (fields) => fields.filter(({ isUpload }) => !isUpload)
const WITHOUT_BODY: View = (fields) => fields.filter(({ path }) => path[0] !== 'body')

/** The recording that knows most of a request has the first claim to it. */
const VIEWS: readonly View[] = [WHOLE, WITHOUT_UPLOADS, WITHOUT_BODY]

/** The recordings at one method and path. */
interface Shelf {
  readonly tracks: readonly Track[]
  readonly byKey: ReadonlyMap<string, readonly Track[]>
}

/** Recorded traffic, filed by what was asked. How far a replay has come is the scope's to keep. */
export class Playlist {
  readonly #matcher: Matcher
  readonly #byRoute: ReadonlyMap<string, readonly Traffic[]>
  readonly #shelves = new Map<string, Shelf>()
  readonly #played: Slot<Set<Track>> = { create: () => new Set(), copy: (it) => new Set(it) }

  constructor(recorded: readonly Traffic[], matcher: Matcher) {
    this.#matcher = matcher
    this.#byRoute = groupBy(recorded, ({ request }) => matcher.routeOf(request))
  }

  get routes(): string[] {
    return [...this.#byRoute.keys()]
  }

  tracksAt(route: string): readonly Track[] {
    return this.#shelfAt(route)?.tracks ?? []
  }

  /** The recordings of this request, in order. */
  tracksFor(request: Identity): readonly Track[] {
    for (const view of VIEWS) {
      const tracks = this.#shelfAt(request.route)?.byKey.get(keyIn(view, request))
      if (!tracks) continue
      const awaited = preferring(tracks, ({ traffic }) => !wasGivenUp(traffic))
      return preferring(awaited, ({ exactKey }) => exactKey === request.exactKey)
    }
    return []
  }

  /** The first that this scope has not played. Once it has played them all, the last again. */
  next(tracks: readonly Track[], scope: Scope): Track {
    const played = scope.get(this.#played)
    const track = tracks.find((it) => !played.has(it)) ?? tracks.at(-1)!
    played.add(track)
    return track
  }

  /** Filled when it is first asked for, since a test uses little of a long recording. */
  #shelfAt(route: string): Shelf | undefined {
    const recorded = this.#byRoute.get(route)
    if (recorded && !this.#shelves.has(route)) {
      const tracks = recorded.map((traffic) => {
        const { request } = traffic
        return { ...this.#matcher.identify(request), traffic, view: viewOf(request) }
      })
      this.#shelves.set(route, { tracks, byKey: groupBy(tracks, (it) => keyIn(it.view, it)) })
    }
    return this.#shelves.get(route)
  }
}

function preferring(tracks: readonly Track[], test: (track: Track) => boolean): readonly Track[] {
  const preferred = tracks.filter(test)
  return preferred.length > 0 ? preferred : tracks
}

/** That was the app's own doing, as in React's strict mode, and must not fail its next request. */
function wasGivenUp({ response }: Traffic): boolean {
  return (
    'error' in response && /abort|cancel/i.test(response.error.replace('CONNECTION_ABORTED', ''))
  )
}

function viewOf({ body }: RequestData): View {
  if (!body) return WITHOUT_BODY
  return Array.isArray(body) && body.some(({ content }) => !content) ? WITHOUT_UPLOADS : WHOLE
}

function keyIn(view: View, { fields }: Identity): string {
  return `${VIEWS.indexOf(view)}\n${keyOf(view(fields))}`
}
