import { isEndless } from '../../steering/repeated-answer.ts'

export type Body =
  | { readonly kind: 'text'; readonly text: string; readonly isWhole: boolean }
  | { readonly kind: 'binary'; readonly size: number }
  | { readonly kind: 'missing' }

/** Reads a body from the journal. `onProgress` hears of a stream as it grows, until `signal` aborts. */
export async function followBody(
  message: Request | Response,
  signal: AbortSignal,
  onProgress: (body: Body) => void,
): Promise<void> {
  const decoder = new TextDecoder('utf-8', { fatal: true })
  let text: string | undefined = ''
  let size = 0
  const take = (chunk: Uint8Array | undefined): void => {
    size += chunk?.length ?? 0
    try {
      if (text !== undefined) text += decoder.decode(chunk, { stream: chunk !== undefined })
    } catch {
      text = undefined
    }
    if (signal.aborted) return
    onProgress(
      text === undefined ? { kind: 'binary', size } : { kind: 'text', text, isWhole: !chunk },
    )
  }
  try {
    // Firefox's requests have no stream.
    const reader = (message.body ?? (await message.blob()).stream()).getReader()
    signal.addEventListener('abort', () => void reader.cancel().catch(() => {}))
    for (let step = await reader.read(); !step.done; step = await reader.read()) take(step.value)
    take(undefined)
  } catch {
    if (size === 0 && !signal.aborted) onProgress({ kind: 'missing' })
  }
}

/** An event stream never ends. Any other body is worth a wait, since half of it is of no use. */
const PATIENCE_MILLISECONDS = { stream: 300, other: 10_000 }

/** As much as has come, for an editor. */
export async function bodySoFar(message: Request | Response): Promise<Body> {
  let latest: Body = { kind: 'text', text: '', isWhole: false }
  const kind = isEndless(message.headers.get('content-type')) ? 'stream' : 'other'
  const signal = AbortSignal.timeout(PATIENCE_MILLISECONDS[kind])
  const reading = followBody(message, signal, (body) => (latest = body))
  await Promise.race([reading, new Promise((end) => signal.addEventListener('abort', end))])
  return latest
}
