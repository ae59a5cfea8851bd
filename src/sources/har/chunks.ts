// How a streamed body was cut up, and when each part came. The body itself is kept in one piece,
// so that redaction sees a credential that two chunks share, and other tools can read the file.
import type { StreamStep } from '../../protocols/paced-stream.ts'
import { headerIn, type Bytes, type Chunk, type HeaderLines, type Streaming } from './traffic.ts'

const LINE_FEED = 0x0a

/** Times the chunks of one body. It is made when the head has come. */
export class ChunkClock {
  readonly #began = performance.now()
  readonly #chunks: Chunk[] = []

  note({ length }: Uint8Array): void {
    if (length > 0) this.#chunks.push({ size: length, time: this.#elapsed() })
  }

  /** Undefined for a body that was no stream: it came at once, or its length was known. */
  read(headers: HeaderLines): Streaming | undefined {
    if (this.#chunks.length < 2 || headerIn(headers, 'content-length')) return undefined
    return { chunks: [...this.#chunks], duration: this.#elapsed() }
  }

  #elapsed(): number {
    return Math.round(performance.now() - this.#began)
  }
}

/** The same chunks in a changed body. `newEndOf` is told, in order, where each ended before. */
export function moveChunks(
  { chunks, duration }: Streaming,
  newEndOf: (end: number) => number,
): Streaming {
  const moved: Chunk[] = []
  let [oldEnd, newEnd] = [0, 0]
  for (const { size, time } of chunks) {
    const end = newEndOf((oldEnd += size))
    if (end <= newEnd) continue
    moved.push({ size: end - newEnd, time })
    newEnd = end
  }
  return { chunks: moved, duration }
}

/**
 * For a body in which some text was replaced. A chunk ends in the same line as before, and if that
 * line has changed, at its end.
 */
export function followEdit(streaming: Streaming, before: Bytes, after: Bytes): Streaming {
  const lineAt = (bytes: Bytes, start: number): Bytes =>
    bytes.subarray(start, bytes.indexOf(LINE_FEED, start) + 1 || bytes.length)
  let [oldLine, newLine] = [before.subarray(0, 0), after.subarray(0, 0)]
  let [oldEnd, newEnd] = [0, 0]
  let isSame = true
  return moveChunks(streaming, (end) => {
    if (end >= before.length) return after.length
    while (oldEnd < end) {
      ;[oldLine, newLine] = [lineAt(before, oldEnd), lineAt(after, newEnd)]
      oldEnd += oldLine.length
      newEnd += newLine.length
      isSame = oldLine.length === newLine.length && oldLine.every((it, at) => it === newLine[at])
    }
    return isSame ? newEnd - (oldEnd - end) : newEnd
  })
}

/** The sizes need not add up, since someone may have edited the body: the last chunk takes the rest. */
export function* replaySteps(
  body: Bytes,
  { chunks, duration }: Streaming,
  keepsTime: boolean,
): Generator<StreamStep> {
  let [start, now] = [0, 0]
  for (const [position, { size, time }] of chunks.entries()) {
    if (start >= body.length) break
    if (keepsTime) yield time - now
    now = Math.max(now, time)
    const end = position === chunks.length - 1 ? body.length : start + size
    // A copy, because a client may change its chunk, and the recording may be replayed again.
    yield body.slice(start, end)
    start = end
  }
  if (keepsTime) yield duration - now
}
