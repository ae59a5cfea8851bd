import assert from 'node:assert/strict'
import { describe, test } from 'node:test'
import * as esbuild from 'esbuild'
import { bundleTypicalUse } from '../../transports/browser/support/bundle.js'
import { launchChromium } from '../../support/browsers.js'
import { bundle, webSocketInPage } from './page-cases.js'

const root = new URL('../../../', import.meta.url)

describe('in Chromium', { timeout: 300_000 }, () => webSocketInPage(launchChromium))

test('a bundle without ws carries none of it', async () => {
  const { files } = await bundleTypicalUse(esbuild, 'standin', root)
  const app = await bundle(`import './page.js'`)
  const code = Object.values(files).join('')
  for (const mark of ['BroadcastChannel', 'binaryType', 'sec-websocket', 'ws.link']) {
    assert.ok(app.includes(mark) && !code.includes(mark), mark)
  }
})
