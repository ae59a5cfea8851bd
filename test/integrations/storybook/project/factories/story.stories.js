import { delay, http, HttpResponse } from 'standin'
import { answer, render, URL } from '../stories/answer.js'
import preview from './preview.js'

const meta = preview.meta({ title: 'Story', render })

export const Careless = meta.story({
  parameters: { mocks: [http.get(URL, () => delay('infinite'))] },
  play: ({ canvasElement, mocks }) =>
    new Promise((resolve) => {
      const report = () => resolve(canvasElement.append('pending'))
      if (mocks.requests().length > 0) report()
      else mocks.events.on('request:start', report, { once: true })
    }),
})

export const Next = meta.story({
  parameters: { mocks: [answer('next')] },
  play: ({ canvas }) => canvas.findByText('next', {}, { timeout: 20_000 }),
})

export const Toggling = meta.story({
  args: { isOn: false, label: 'a' },
  parameters: { mocks: ({ isOn }) => [answer(isOn ? 'on' : 'off')] },
  beforeEach: ({ abortSignal }) => void (globalThis.mounts ??= new Set()).add(abortSignal),
  async play({ id, args }) {
    const channel = __STORYBOOK_ADDONS_CHANNEL__
    const updated = new Promise((resolve) => channel.once('storyArgsUpdated', resolve))
    channel.emit('updateStoryArgs', { storyId: id, updatedArgs: { isOn: !args.isOn } })
    await updated
    globalThis.hasPlayed = true
  },
})

const headers = { 'set-cookie': 'session=ada' }
const greet = ({ cookies }) => HttpResponse.text(`hello ${cookies.session ?? 'stranger'}`)

export const LoggingIn = meta.story({
  render: () => 'ready',
  parameters: {
    mocks: [http.get('/login', () => new HttpResponse(null, { headers })), http.get('/me', greet)],
  },
})

export const Mistaken = meta.story({ parameters: { mocks: { handler: [] } } })
