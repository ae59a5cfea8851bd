import assert from 'node:assert/strict'
import { createRequire } from 'node:module'
import { test } from 'node:test'
import { Script } from 'node:vm'
import * as esbuild from 'esbuild'
import { bundleTypicalUse } from './support/bundle.js'
import { readProjectFile } from './support/site.js'

/** Just above the present size, so that growth is a decision. See docs/browser-performance.md. */
const BUDGETS = { gzippedBytes: 51_200, totalGzippedBytes: 57_500 }

const root = new URL('../../../', import.meta.url)
const require = createRequire(root)

test('http, HttpResponse and setupWorker stay within the size budget', async (t) => {
  const sizes = await bundleTypicalUse(esbuild, 'standin', root)
  for (const [measure, budget] of Object.entries(BUDGETS)) {
    t.diagnostic(`${measure}: ${sizes[measure]}`)
    assert.ok(sizes[measure] <= budget, `${measure} is ${sizes[measure]}, which is over ${budget}.`)
  }
})

test('what exists for add-ons is shaken out of that bundle', async () => {
  const bundle = Object.values((await bundleTypicalUse(esbuild, 'standin', root)).files).join()
  const everything = await readProjectFile('dist/standin.iife.js')
  for (const mark of ['currentHandlers', 'onMockedResponse', 'publicEmitter', 'this.inner']) {
    assert.deepEqual([mark, everything.includes(mark), bundle.includes(mark)], [mark, true, false])
  }
})

test('groups and state are shaken out of that bundle', async () => {
  const bundle = Object.values((await bundleTypicalUse(esbuild, 'standin', root)).files).join()
  const everything = await readProjectFile('dist/standin.iife.js')
  for (const mark of ['group() takes', 'must stay under', 'state() takes', 'standin:state:']) {
    assert.deepEqual([mark, everything.includes(mark), bundle.includes(mark)], [mark, true, false])
  }
})

test('the panel is not in that bundle', async () => {
  const bundle = Object.values((await bundleTypicalUse(esbuild, 'standin', root)).files).join()
  const panel = await readProjectFile('dist/devtools.mjs')
  assert.deepEqual(
    [panel.includes('standin-devtools'), bundle.includes('standin-devtools')],
    [true, false],
  )
})

test('the browser entry loads in Node, and fails only when it is called', async () => {
  for (const entry of [await import('../../../dist/browser.mjs'), require('standin/browser')]) {
    assert.throws(entry.setupWorker, {
      code: 'ERR_STANDIN_WRONG_RUNTIME',
      message: /standin\/node/,
    })
  }
})

test('the worker file is exported, as a classic script that names no release', async () => {
  const source = await readProjectFile(require.resolve('standin/mockServiceWorker.js'))
  assert.doesNotThrow(() => new Script(source))
  // A copy that is committed would otherwise change with every upgrade.
  assert.ok(!source.includes(require('standin/package.json').version))
})
