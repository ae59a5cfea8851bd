import { toHar } from '../../sources/har/to-har.ts'
import type { Entry } from '../log/entry.ts'
import type { Archive } from './archive.ts'

/** A browser fails requests when some thousand of them are waiting. */
const LOADED_AT_ONCE = 20

/** The entries as a HAR, with their credentials redacted. */
export async function writeHar(entries: readonly Entry[]): Promise<Archive> {
  // Fetched first, because `toHar` takes a body that is slow to come for an endless one.
  const contents = entries.flatMap(({ remote }) => remote ?? [])
  for (let at = 0; at < contents.length; at += LOADED_AT_ONCE) {
    const some = contents.slice(at, at + LOADED_AT_ONCE)
    await Promise.all(some.flatMap((it) => [it.loadBodies(), it.loadFrames()]))
  }
  return toHar(entries)
}
