import assert from 'node:assert/strict'

const KEY = 'standin:cookies'

function start() {
  const headers = [
    ['set-cookie', 'session=secret; HttpOnly; Path=/'],
    ['set-cookie', 'theme=dark; Path=/'],
  ]
  globalThis.me = async () => JSON.parse(await text('/api/me'))
  return setupWorker(
    http.get('/api/login', () => new HttpResponse(null, { headers })),
    http.get('/api/me', ({ cookies }) => HttpResponse.json(cookies)),
  )
    .start()
    .then(() => {})
}
const logIn = () => text('/api/login').then(me)
const session = async () => (await me()).session ?? 'none'

export function cookies({ it }) {
  it('HttpOnly cookies reach handlers, but neither document.cookie nor a real server', async ({
    site,
    open,
  }) => {
    site.routes['/real'] = ({ headers }) => new Response(headers.get('cookie'))
    const tab = await open()
    await tab.evaluate(start)
    assert.deepEqual(await tab.evaluate(logIn), { session: 'secret', theme: 'dark' })
    const visible = await tab.evaluate(async () => [document.cookie, await text('/real')])
    assert.deepEqual(visible, ['theme=dark', 'theme=dark'])
  })

  it('the jar survives a reload, is shared by tabs, and empties with localStorage', async ({
    open,
  }) => {
    const tab = await open()
    await tab.evaluate(start)
    await tab.evaluate(logIn)
    await tab.reload()
    for (const each of [tab, await open()]) {
      await each.evaluate(start)
      assert.equal(await each.evaluate(session), 'secret')
    }
    assert.equal(await tab.evaluate((key) => JSON.parse(localStorage[key]).version, KEY), 1)
    await tab.evaluate(() => localStorage.clear())
    assert.equal(await tab.evaluate(session), 'none')
  })

  it('a corrupt or foreign jar counts as empty', async ({ open }) => {
    const tab = await open()
    await tab.evaluate(start)
    const cookie = { name: 'session', value: 'old', domain: '127.0.0.1', path: '/' }
    const stored = [
      '{',
      'null',
      '{"version":1,"cookies":7}',
      '{"version":1,"cookies":[null,{"name":1}]}',
      JSON.stringify({ version: 2, cookies: [cookie] }),
    ]
    for (const value of stored) {
      await tab.evaluate((entry) => localStorage.setItem(...entry), [KEY, value])
      assert.equal(await tab.evaluate(session), 'none', value)
      assert.equal((await tab.evaluate(logIn)).session, 'secret', value)
    }
  })

  const failures = {
    full: () => {
      for (let size = 2 ** 22; size >= 1; size /= 2) {
        try {
          for (;;) localStorage.setItem(`f${localStorage.length}`, 'x'.repeat(size))
        } catch {}
      }
    },
    blocked: () => {
      Object.defineProperty(globalThis, 'localStorage', {
        get() {
          throw new DOMException('Access is denied.', 'SecurityError')
        },
      })
    },
  }
  for (const [state, cause] of Object.entries(failures)) {
    it(`with ${state} storage the jar lasts as long as the page`, async ({ open }) => {
      const tab = await open()
      await tab.evaluate(cause)
      await tab.evaluate(start)
      assert.equal((await tab.evaluate(logIn)).session, 'secret')
      await tab.reload()
      await tab.evaluate(start)
      assert.equal(await tab.evaluate(session), 'none')
    })
  }
}
