import assert from 'node:assert/strict'
import { test } from 'node:test'
import { startApp } from './device.js'

test('standin/storybook gives each story its mocks, and ends its requests with it', async () => {
  const answers = await startApp().run(async ({ storybook, http, HttpResponse, delay, axios }) => {
    const url = 'https://api.test/answer'
    const answer = (text) => [http.get(url, () => HttpResponse.text(text))]
    const ask = () => axios.get(url).then(({ data }) => data)
    const server = storybook.initialize({ onUnhandledRequest: 'error' }, answer('initial'))

    await storybook.mswLoader({
      id: 'a',
      parameters: { msw: [http.get(url, () => delay('infinite'))] },
    })
    const started = new Promise((resolve) => server.events.on('request:start', resolve))
    const pending = ask().catch(() => 'ended')
    await started
    await storybook.mswLoader({ id: 'b', parameters: { msw: { handlers: answer('loader') } } })
    const seen = [await pending, await ask()]
    seen.push(
      await storybook.mswDecorator(ask, { id: 'c', parameters: { msw: answer('decorator') } }),
    )
    storybook.applyRequestHandlers(undefined)
    return [...seen, await ask(), storybook.getWorker() === server]
  })
  assert.deepEqual(answers, ['ended', 'loader', 'decorator', 'initial', true])
})
