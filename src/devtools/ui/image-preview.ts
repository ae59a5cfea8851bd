// No object URL is made here. One would need an exception in a Content Security Policy, and an SVG
// that is opened from one in a new tab runs its scripts as the app.
import { button, fill, h } from './dom.ts'

const LONGEST_SIDE = 1024

/** Empty until the image is decoded, and for good if it cannot be. */
export function bitmapPreview(message: Request | Response): HTMLElement {
  const figure = h('figure', { hidden: true })
  const draw = async (): Promise<void> => {
    const bitmap = await createImageBitmap(await message.blob())
    const { width, height } = bitmap
    const scale = Math.min(1, LONGEST_SIDE / Math.max(width, height))
    const canvas = h('canvas', {
      role: 'img',
      'aria-label': 'Preview',
      width: Math.ceil(width * scale),
      height: Math.ceil(height * scale),
    })
    canvas.getContext('2d')?.drawImage(bitmap, 0, 0, canvas.width, canvas.height)
    bitmap.close()
    fill(figure, canvas, h('figcaption', {}, `${width} × ${height}`))
  }
  void draw()
    .catch(() => fill(figure, h('figcaption', {}, 'The browser cannot read it as an image.')))
    .then(() => (figure.hidden = false))
  return figure
}

/**
 * Only an `<img>` draws an SVG with its scripts and requests switched off. It waits for a click,
 * because a page whose policy forbids `data:` images would report a breach.
 */
export function svgPreview(source: string): HTMLElement {
  const show = (): void => {
    const src = `data:image/svg+xml,${encodeURIComponent(source)}`
    const image = h('img', { alt: 'Preview', src })
    const problem = 'It is not a valid SVG, or the page’s policy has no img-src data:.'
    image.addEventListener('error', () => fill(figure, h('figcaption', {}, problem)))
    fill(figure, image)
  }
  const figure = h('figure', { 'aria-live': 'polite' }, button('Show as image', show))
  return figure
}
