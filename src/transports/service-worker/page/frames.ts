import { ADOPTED_FRAME } from '../../../core/base/symbols.ts'
import type { Frame } from '../protocol.ts'
import { command } from './waiting.ts'

/** A page's same-origin frames. Each learns its client id by greeting the worker. */
export async function listFrames(root: ParentNode = document, depth = 1): Promise<Frame[]> {
  const found: Array<Promise<Frame[]>> = []
  // `window.frames` leaves out those in shadow trees.
  const elements = [...root.querySelectorAll('*')]
  const adopted = (root as { [ADOPTED_FRAME]?: Element })[ADOPTED_FRAME]
  for (const element of adopted ? [adopted, ...elements] : elements) {
    if (element.shadowRoot) found.push(listFrames(element.shadowRoot, depth))
    const inner = (element as HTMLIFrameElement).contentDocument
    if (!inner?.defaultView) continue
    found.push(identify(inner.defaultView, depth), listFrames(inner, depth + 1))
  }
  return (await Promise.all(found)).flat()
}

async function identify(frame: Window, depth: number): Promise<Frame[]> {
  try {
    const worker = frame.navigator.serviceWorker.controller
    const greeting = worker && (await command(worker, { standin: 'hello' }))
    return greeting ? [{ clientId: greeting.clientId, depth }] : []
  } catch {
    // It is sandboxed, or on its way out.
    return []
  }
}
