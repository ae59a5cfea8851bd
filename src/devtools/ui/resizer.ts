import { h } from './dom.ts'

const LEAST_HEIGHT = 200
const STEPS: Readonly<Record<string, number>> = { ArrowUp: 40, ArrowDown: -40 }

/** The dock's top edge, which is dragged or moved with the arrow keys. */
export function resizer(initial: number, onResize: (height: number) => void): HTMLElement {
  const edge = h('div', {
    class: 'resizer',
    role: 'separator',
    tabindex: 0,
    'aria-label': 'Height of the panel',
    'aria-valuemin': LEAST_HEIGHT,
    'aria-valuemax': Math.max(innerHeight, initial),
    'aria-valuenow': initial,
  })
  const resize = (wanted: number): void => {
    const height = Math.round(Math.max(LEAST_HEIGHT, Math.min(wanted, innerHeight)))
    edge.setAttribute('aria-valuemax', String(innerHeight))
    edge.setAttribute('aria-valuenow', String(height))
    onResize(height)
  }
  edge.addEventListener('pointerdown', (event) => {
    event.preventDefault()
    edge.setPointerCapture(event.pointerId)
  })
  edge.addEventListener('pointermove', ({ pointerId, clientY }) => {
    if (edge.hasPointerCapture(pointerId)) resize(innerHeight - clientY)
  })
  edge.addEventListener('keydown', (event) => {
    const step = STEPS[event.key]
    if (!step) return
    event.preventDefault()
    resize(edge.parentElement!.offsetHeight + step)
  })
  return edge
}
