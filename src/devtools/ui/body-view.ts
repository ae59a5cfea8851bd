import { tryParse } from '../../core/base/json.ts'
import type { JournalFrame } from '../../core/journal/journal-entry.ts'
import { formatDuration } from '../choices/describe.ts'
import { followBody, type Body } from '../export/read-body.ts'
import { cut, fill, h, plural, type Child } from './dom.ts'
import { bitmapPreview, svgPreview } from './image-preview.ts'
import { jsonTree } from './json-tree.ts'

// Past these, laying the text out would make the app stutter.
const MOST_FRAMES = 200
const MOST_FRAME_CHARACTERS = 2000

/** `whyMissing` is shown in place of a body that was not kept. */
export function bodyView(
  message: Request | Response,
  whyMissing: string,
  signal: AbortSignal,
): HTMLElement {
  const view = h('div', {}, remark('Waiting for the body…'))
  const type = message.headers.get('content-type')?.toLowerCase() ?? ''
  let bitmap: HTMLElement | undefined
  void followBody(message, signal, (body) => {
    if (body.kind === 'missing') return fill(view, remark(whyMissing))
    if (body.kind === 'binary' && type.startsWith('image/')) bitmap ??= bitmapPreview(message)
    fill(view, bitmap, ...contentOf(body, type))
  })
  return view
}

function contentOf(body: Exclude<Body, { kind: 'missing' }>, type: string): Child[] {
  if (body.kind === 'binary') return [remark(`${plural(body.size, 'byte')} of binary data`)]
  const { text, isWhole } = body
  if (!text) return [remark('Empty')]
  if (type.includes('urlencoded')) {
    const fields = Array.from(new URLSearchParams(text), (it) => it.join(': '))
    return [h('pre', {}, ...cut(fields.join('\n')))]
  }
  if (isWhole && tryParse(text) !== undefined) return [jsonTree(text)]
  return [isWhole && type.startsWith('image/svg') && svgPreview(text), h('pre', {}, ...cut(text))]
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

function remark(text: string): HTMLElement {
  return h('pre', {}, aside(text))
}

function aside(text: string): HTMLElement {
  return h('i', {}, text)
}
