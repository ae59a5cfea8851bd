import assert from 'node:assert/strict'
import { build } from 'esbuild'
import { root } from '../../../scripts/setup.js'
import { testsInChromium } from '../../support/mocked-page.js'
import { setupServer } from '../../support/standin.js'
import { dataOf, ENDPOINT, fromSchema, SHOP } from './support.js'

const query =
  '{ me { id name email } orders(first: 2) { edges { cursor node { price createdAt } } } }'

testsInChromium()('a page gets the same data as Node', async (page) => {
  const { outputFiles } = await build({
    stdin: { contents: `export * from 'standin/graphql-schema'`, resolveDir: root },
    bundle: true,
    globalName: 'source',
    write: false,
  })
  await page.addScriptTag({ content: outputFiles[0].text })
  const inPage = await page.evaluate(
    async ([sdl, url, body]) => {
      worker.use(...source.fromSchema(sdl))
      return (await fetch(url, { method: 'POST', body })).json()
    },
    [SHOP, ENDPOINT, JSON.stringify({ query })],
  )
  const server = setupServer(...fromSchema(SHOP))
  server.listen({ onUnhandledRequest: 'error' })
  const inNode = await dataOf(query).finally(server.close)
  assert.deepEqual(inPage, { data: inNode })
})
