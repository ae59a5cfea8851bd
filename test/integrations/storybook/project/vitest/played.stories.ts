import { http, HttpResponse } from 'standin'
import { expect } from 'storybook/test'
import { answer, render, URL } from '../stories/answer.js'

export default { title: 'Played', render }

// Compiling removes these lines, so the handler below moves up.
interface Context {
  canvas: { findByText(text: string, ...options: unknown[]): Promise<unknown> }
  mocks: { requests(filter: string): unknown[] }
}

const logo = http.get('https://api.test/logo', () =>
  HttpResponse.xml('<svg xmlns="http://www.w3.org/2000/svg" width="7" height="1"/>', {
    headers: { 'content-type': 'image/svg+xml' },
  }),
)

const shows =
  (text: string) =>
  async ({ canvas, mocks }: Context) => {
    await canvas.findByText(text, undefined, { timeout: 60_000 })
    await expect(mocks.requests(URL)).toHaveLength(1)
  }

export const Own = { parameters: { mocks: [answer('its own')] }, play: shows('its own') }

export const Inherited = { play: shows('from the preview') }

export const ThroughTheWorker = {
  parameters: { mocks: [logo] },
  async play() {
    const image = Object.assign(new Image(), { src: 'https://api.test/logo' })
    await image.decode()
    await expect(image.naturalWidth).toBe(7)
  },
}

export const DeclaredAt = {
  play: () => expect(logo.info.callFrame).toMatch(/played\.stories\.ts:13:19$/),
}
