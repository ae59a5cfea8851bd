import type { AnyHandler } from '../core/handlers/any-handler.ts'
import { fromHar } from '../sources/har/from-har.ts'
import { redactHar } from '../sources/har/redact-har.ts'
import { sparingApp } from './own-handlers.ts'

export interface HarFile {
  readonly name: string
  readonly text: string
}

export interface ImportedHar extends HarFile {
  readonly handlers: readonly AnyHandler[]
}

/** Takes a file as the user gave it. Throws if it is no HAR, or has nothing to replay. */
export function importHar({ name, text }: HarFile): ImportedHar {
  // A browser's HAR holds the user's session, which must not end up in storage or in an answer.
  const imported = replayHar({ name, text: JSON.stringify(redactHar(asSource(text))) })
  if (imported.handlers.length === 0) throw new Error('It holds no request that can be replayed.')
  return imported
}

/** Takes a file that `importHar` has already redacted. */
export function replayHar({ name, text }: HarFile): ImportedHar {
  const handlers = sparingApp(fromHar(asSource(text), { origin: '*', onMiss: 'next' }))
  return { name, text, handlers }
}

/** Bytes, because a short text would be taken for a path. */
function asSource(text: string): Uint8Array {
  return new TextEncoder().encode(text)
}
