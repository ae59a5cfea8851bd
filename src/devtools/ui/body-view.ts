import type { JournalFrame } from '../../core/journal/journal-entry.ts'
import { formatDuration } from '../choices/describe.ts'
import { layOut, tokensOf } from '../export/json-text.ts'
import { followBody, type Body } from '../export/read-body.ts'
import { fill, h, plural, type Child } from './dom.ts'

// Past these, laying the text out would make the app stutter.
const MOST_CHARACTERS = 100_000
const MOST_COLOURED_TOKENS = 8000
const MOST_FRAMES = 200
const MOST_FRAME_CHARACTERS = 2000

export function bodyView(message: Request | Response, signal: AbortSignal): HTMLElement {
  const view = h('pre', {}, aside('Waiting for the body…'))
  const isForm = /urlencoded/.test(message.headers.get('content-type') ?? '')
  void followBody(message, signal, (body) => fill(view, ...contentOf(body, isForm)))
  return view
}

function contentOf(body: Body, isForm: boolean): Child[] {
  if (body.kind === 'binary') return [aside(`${plural(body.size, 'byte')} of binary data`)]
  if (body.kind === 'missing') {
    return [
      aside(
        'The journal did not keep it: it broke off, is too large, or is a real stream or file.',
      ),
    ]
  }
  const { text, isWhole } = body
  if (!text) return [aside('Empty')]
  if (isForm) return cut(Array.from(new URLSearchParams(text), (it) => it.join(': ')).join('\n'))
  const tokens = isWhole && text.length <= 10 * MOST_CHARACTERS ? tokensOf(text) : undefined
  if (!tokens) return cut(text)
  const pieces = layOut(tokens)
  if (pieces.length > MOST_COLOURED_TOKENS || text.length > MOST_CHARACTERS)
    return cut(pieces.join(''))
  return pieces.map((piece, at) => {
    if (!/^["\w-]/.test(piece)) return piece
    const kind = tokens[at + 1] === ':' ? 'key' : piece[0] === '"' ? 'string' : 'literal'
    return h('span', { class: kind }, piece)
  })
}

/** The latest frames of a connection, newest first. `frames` grows as they come. */
export function framesView(
  frames: readonly JournalFrame[],
  openedAt: number,
): { element: HTMLElement; refresh(): void } {
  const element = h('ol', { class: 'frames' })
  let seen = 0
  function refresh(): void {
    for (const { from, data, at } of frames.slice(Math.max(seen, frames.length - MOST_FRAMES))) {
      const content =
        typeof data === 'string'
          ? cut(data, MOST_FRAME_CHARACTERS)
          : [
              aside(
                `${plural('size' in data ? data.size : data.byteLength, 'byte')} of binary data`,
              ),
            ]
      const direction = h('b', { class: from }, from === 'client' ? '↑ sent' : '↓ received')
      const time = h('span', { class: 'time' }, formatDuration(at - openedAt))
      element.prepend(h('li', {}, direction, h('pre', {}, ...content), time))
      element.children[MOST_FRAMES]?.remove()
    }
    seen = frames.length
  }
  refresh()
  return { element, refresh }
}

function cut(text: string, most: number = MOST_CHARACTERS): Child[] {
  const rest = text.length - most
  return [text.slice(0, most), rest > 0 && aside(`… and ${plural(rest, 'more character')}`)]
}

function aside(text: string): HTMLElement {
  return h('i', {}, text)
}
