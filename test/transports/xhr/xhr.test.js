import assert from 'node:assert/strict'
import { once } from 'node:events'
import { after, describe, test } from 'node:test'
import { Worker } from 'node:worker_threads'
import { casesWithout } from '../contract/cases.js'
import './page/library.js'
import { behaviours } from './page/behaviours.js'
import { scenarios } from './page/scenarios.js'
import { pages } from './pages.js'

const server = new Worker(new URL('server.js', import.meta.url))
const [origin] = await once(server, 'message')
const opened = {}
for (const [name, open] of Object.entries(pages)) opened[name] = await open(`${origin}/`)
after(() => Promise.all([server.terminate(), ...Object.values(opened).map((it) => it.close())]))

const contract = casesWithout('set-cookie', 'manual-redirects', 'request-streams')

/** What an emulator's own XHR gets wrong or never finishes, with no standin present. */
const NATIVE_FAULTS = {
  jsdom: /URL-encoded form/,
  'jsdom 26':
    /URL-encoded form|redirected with 30[123]|stream that breaks|used twice|mid-flight|changed after/,
  'happy-dom':
    /^304|^DELETE|with 30[78]|timeout|given a body|straight after|has come|out of turn|^a buffer|changed after/,
}

/**
 * happy-dom's `open()` fires no event, it calls `onloadstart` after the listeners, and its
 * `send()` announces state 3 before `loadstart`. None of that is the transport's to change.
 */
function comparable(environment, result) {
  if (environment !== 'happy-dom' || !Array.isArray(result)) return result
  return result.filter((line) => !/^(onloadstart|readystatechange [13], status 0)/.test(line))
}

const references = new Map()
for (const name of Object.keys(scenarios)) {
  references.set(name, await opened.Chromium.run('scenario', name, 'native'))
}

for (const [environment, page] of Object.entries(opened)) {
  const worksNatively = (name) => !NATIVE_FAULTS[environment]?.test(name)

  const assertAlike = (actual, expected) =>
    assert.deepEqual(comparable(environment, actual), comparable(environment, expected))

  describe(environment, { timeout: 60_000 }, () => {
    for (const { name, expected } of contract) {
      for (const mode of worksNatively(name) ? ['native', 'passed', 'mocked'] : ['mocked']) {
        test(`${mode}: ${name}`, async () => {
          assert.deepEqual(await page.run('contract', name, mode), expected)
        })
      }
    }
    for (const [name, reference] of references) {
      test(`mocked, as in Chromium: ${name}`, async () => {
        assertAlike(await page.run('scenario', name, 'mocked'), reference)
      })
      if (!worksNatively(name)) continue
      test(`passed, as without standin: ${name}`, async () => {
        const native = await page.run('scenario', name, 'native')
        assertAlike(await page.run('scenario', name, 'passed'), native)
      })
    }
    for (const [name, { expected }] of Object.entries(behaviours)) {
      test(name, async () => assert.deepEqual(await page.run('behaviour', name), expected))
    }
  })
}
