import assert from 'node:assert/strict'
import { join } from 'node:path'
import { build } from 'esbuild'
import { driverOf } from '../../devtools/panel.js'
import { testsInChromium } from '../../support/mocked-page.js'
import { serve } from '../../support/serve.js'
import { importStandin } from '../../support/standin.js'
import { llm, post } from './support.js'

const test = testsInChromium()
const { outputFiles } = await build({
  entryPoints: [join(import.meta.dirname, 'page.js')],
  bundle: true,
  define: { 'process.env.NODE_ENV': '"production"' },
  write: false,
})

async function openChat(page) {
  await page.addScriptTag({ content: outputFiles[0].text })
  await page.evaluate(async () => void Object.assign(globalThis, await import('/dist/llm.mjs')))
  return {
    press: (name) => page.getByRole('button', { name, exact: true }).click(),
    shows: (text) => page.locator('main').getByText(text, { exact: true }).waitFor(),
    parts: () => page.locator('main p').allTextContents(),
  }
}

test('useChat runs a loop with tools of the page and of the server', async (page) => {
  const { press, shows, parts } = await openChat(page)
  await page.evaluate(() => {
    const answer = ({ prompt, toolResults: [place] }) =>
      place
        ? {
            toolCalls: [{ name: 'weather', input: { city: place.output }, output: 21 }],
            text: `${prompt} 21, by ${place.name}.`,
            uiChunks: [{ type: 'source-url', sourceId: '1', url: 'https://weather.test' }],
          }
        : { reasoning: 'Where are they?', toolCalls: [{ name: 'locate' }] }
    worker.use(...llm.uiStream('/api/chat', answer, { pace: 1 }))
  })
  await press('Send')
  await shows('text Weather? 21, by locate.')
  await shows('ready')
  assert.deepEqual(await parts(), [
    'text Weather?',
    'reasoning Where are they?',
    'tool-locate [{},"Oslo"]',
    'source-url https://weather.test',
    'tool-weather [{"city":"Oslo"},21]',
    'text Weather? 21, by locate.',
  ])
  assert.equal(await page.evaluate(() => (worker.verify(), worker.requests('/api/chat').length)), 2)
})

test('useChat shows a refusal, a failure, a stall and a cut', async (page) => {
  const { press, shows } = await openChat(page)
  await page.evaluate(() => {
    const script = [
      { error: 429 },
      { text: 'Failed here', failAfter: 1 },
      { text: 'Stalled here', stallAfter: 1 },
      { text: 'Cut here', cutAfter: 1 },
    ]
    worker.use(...llm.uiStream('/api/chat', script))
  })
  await press('Send')
  await shows('error The rate limit has been reached.')
  await press('Send')
  await shows('error The server had an error.')
  await shows('text Failed')
  await press('Send')
  await shows('text Stalled')
  await shows('streaming')
  await press('Stop')
  await shows('ready')
  await press('Send')
  await shows(/^error \w/)
  await shows('text Cut')
})

test('under Playwright, the page gets a stream as it comes', async (first, site) => {
  const { mockContext } = await importStandin('/playwright')
  const context = await first.context().browser().newContext()
  await mockContext(context, {
    handlers: llm.uiStream('*/api/chat', { text: 'One two', stallAfter: 1 }),
  })
  const page = await context.newPage()
  await page.goto(site.origin)
  const { press, shows } = await openChat(page)
  await press('Send')
  await shows('text One')
  await shows('streaming')
  await context.close()
})

/** The panel shows the conversation, and the frames only once they are unfolded. */
async function assertShowsConversation(page) {
  const { row, details } = driverOf(page)
  await row(/^200 .*chat\/completions/).click()
  await details.getByText('"One <b>two</b>"').waitFor()
  await details.getByText('"openai-chat"').waitFor()
  assert.doesNotMatch(await details.textContent(), /chat\.completion\.chunk/)
  await details.getByText('Raw response body').click()
  await details.getByText(/chat\.completion\.chunk/).waitFor()
}

const BODY = { model: 'm', messages: [{ role: 'user', content: 'Hi' }], stream: true }

test('openai retries and streams in a page, and the panel follows the stream', async (page) => {
  await openChat(page)
  await page.clock.install()
  await page.evaluate(async (body) => {
    ;(await import('/dist/devtools.mjs')).mountDevtools(worker)
    worker.use(...llm.chat([{ error: 429 }, { text: 'One <b>two</b>', pace: 3_600_000 }]))
    globalThis.answer = openai.chat.completions.stream(body).finalContent()
  }, BODY)
  const { row, details } = driverOf(page)
  await page.getByRole('button', { name: /^standin/ }).click()
  await row(/^200 .*chat\/completions/).click()
  await details.getByText('""').first().waitFor()
  await page.clock.fastForward(3_600_000)
  await details.getByText('"One"').waitFor()
  await page.clock.fastForward(3_600_000)
  assert.equal(await page.evaluate(() => answer), 'One <b>two</b>')
  await assertShowsConversation(page)
})

test('standin serve lists the conversation, in its API and its panel', async (page, _site, t) => {
  const handlers = `import { llm } from 'standin/llm'\nexport const handlers = llm.chat('One <b>two</b>')`
  const server = await serve(t, ['mocks.js'], { 'mocks.js': handlers })
  const origin = `http://127.0.0.1:${server.port}`
  await (await post(`${origin}/v1/chat/completions`, BODY)).text()
  const [{ decoded, response }] = await (await fetch(`${origin}/__standin/requests`)).json()
  assert.deepEqual([decoded.request.prompt, decoded.response.text], ['Hi', 'One <b>two</b>'])
  assert.match(response.body, /^data: /)
  await page.goto(`${origin}/__standin/`)
  await assertShowsConversation(page)
})
