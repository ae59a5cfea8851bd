import assert from 'node:assert/strict'
import { test } from 'node:test'
import { http, HttpResponse } from '../../../src/entries/index.ts'
import { mockOf } from './ask.js'

const API = 'https://api.test/users'
const HEALTH = 'https://api.test/health'
const CDN = 'https://cdn.test/users'

/** Rows are [options, the URLs that stay mocked]. */
const ROWS = [
  [{}, [API, HEALTH, CDN]],
  [{ only: ['https://api.test/*'] }, [API, HEALTH]],
  [{ only: ['https://api.test'] }, [API, HEALTH]],
  [{ only: 'https://api.test/' }, [API, HEALTH]],
  [{ except: ['*://cdn.test'] }, [API, HEALTH]],
  [{ only: ['/users'] }, [API, CDN]],
  [{ only: [/cdn/, '/health'] }, [HEALTH, CDN]],
  [{ only: ' /health , https://cdn.test/* ,' }, [HEALTH, CDN]],
  [{ only: [] }, []],
  [{ only: ' ', except: '' }, [API, HEALTH, CDN]],
  [{ except: ['/health'] }, [API, CDN]],
  [{ only: ['https://api.test/*'], except: '/health' }, [API]],
]

for (const [options, expected] of ROWS) {
  const title = JSON.stringify(options, (_, value) =>
    value instanceof RegExp ? `${value}` : value,
  )
  test(`${title} mocks ${expected.length} of 3 URLs`, async () => {
    const { ask } = mockOf([http.all('*', () => new HttpResponse())], options)
    const mocked = []
    for (const url of [API, HEALTH, CDN]) if ((await ask(url)).type === 'respond') mocked.push(url)
    assert.deepEqual(mocked, expected)
  })
}

test('a request that is left out passes in silence, even in strict mode', async (t) => {
  const logged = t.mock.method(console, 'error', () => {})
  const { ask, mock } = mockOf([], { onUnhandledRequest: 'error', except: ['/health'] })
  const events = []
  mock.events.on('*', ({ type }) => events.push(type))
  assert.equal((await ask(HEALTH)).type, 'pass')
  assert.deepEqual([events, logged.mock.callCount()], [[], 0])
  assert.equal((await ask(API)).type, 'fail')
})
