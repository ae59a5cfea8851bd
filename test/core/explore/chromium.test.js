import assert from 'node:assert/strict'
import { testsInChromium } from '../../support/mocked-page.js'

const test = testsInChromium()

test('explore() works in a page whose handler answers every URL', async (page) => {
  const exploration = await page.evaluate(() => {
    worker.use(http.all('*', () => HttpResponse.json({})))
    return worker.explore(() => fetch('/api/user'), { faults: [500] })
  })
  assert.deepEqual(exploration, { runs: 2, complete: true })
})
