import type { Slot, Store } from '../../core/store.ts'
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

/** Recorded traffic, filed by what was asked. How far a replay has come is the scope's to keep. */
export class Playlist {
  readonly routes: ReadonlyMap<string, readonly Track[]>
  readonly #byKey = new Map<string, Track[]>()
  readonly #played: Slot<Set<Track>> = { create: () => new Set(), copy: (it) => new Set(it) }

  constructor(recorded: readonly Traffic[], matcher: Matcher) {
    const routes = new Map<string, Track[]>()
    for (const traffic of recorded) {
      const track = { ...matcher.identify(traffic.request), traffic, view: viewOf(traffic.request) }
      append(routes, track.route, track)
      append(this.#byKey, keyIn(track.view, track), track)
    }
    this.routes = routes
  }

  /** The recordings of this request, in order. */
  tracksFor(request: Identity): readonly Track[] {
    for (const view of VIEWS) {
      const tracks = this.#byKey.get(keyIn(view, request))
      if (!tracks) continue
      const exact = tracks.filter(({ exactKey }) => exactKey === request.exactKey)
      return exact.length > 0 ? exact : tracks
    }
    return []
  }

  /** The first that this scope has not played. Once it has played them all, the last again. */
  next(tracks: readonly Track[], store: Store): Track {
    const played = store.get(this.#played)
    const track = tracks.find((it) => !played.has(it)) ?? tracks.at(-1)!
    played.add(track)
    return track
  }
}

function viewOf({ body }: RequestData): View {
  if (!body) return WITHOUT_BODY
  return Array.isArray(body) && body.some(({ content }) => !content) ? WITHOUT_UPLOADS : WHOLE
}

function keyIn(view: View, { route, fields }: Identity): string {
  return `${route} ${VIEWS.indexOf(view)}\n${keyOf(view(fields))}`
}

function append(lists: Map<string, Track[]>, key: string, track: Track): void {
  if (!lists.get(key)?.push(track)) lists.set(key, [track])
}
