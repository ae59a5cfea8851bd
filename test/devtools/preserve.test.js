import assert from 'node:assert/strict'
import { fixture, panelTests } from './panel.js'

const test = panelTests()
const KEY = 'standin:devtools:log'
const stored = (page) => page.evaluate((key) => sessionStorage.getItem(key), KEY)
const store = (page, text) => page.evaluate((it) => sessionStorage.setItem(...it), [KEY, text])
const untilStored = (page, text) =>
  page.waitForFunction(([key, text]) => sessionStorage.getItem(key)?.includes(text), [KEY, text])

test('the log outlasts a reload only when asked, and without credentials', async (panel) => {
  const { page, site, ask, row, role, press, details, reload, exported } = panel
  const token = 'q7Zp2LmX9vTb4KcR8wYd'
  site.routes['/api/login'] = () => Response.json({ name: 'Grace', token })
  await row('/api/users').waitFor()
  assert.equal(await stored(page), null)
  await role('checkbox', 'Preserve log').check()
  await page.evaluate(() => void (document.cookie = 'sid=hunter2cookie'))
  await ask('/api/login?api_key=hunter2query', {
    method: 'POST',
    headers: { authorization: 'Bearer hunter2header' },
    body: '{"password":"hunter2body"}',
  })
  await untilStored(page, 'Grace')
  await ask(`/api/users/${token}`)
  await untilStored(page, '/api/users/REDACTED')

  // As an app does after it has saved a form: the panel has had no time to see the request.
  const loaded = page.waitForEvent('load')
  await page.evaluate(() => {
    void ask('/api/echo', { method: 'POST', body: 'last' }).then(() => location.reload())
  })
  await loaded
  await row(/^200 POST \/api\/echo \(earlier page\) POST \/api\/echo mocked 4 B/).waitFor()
  await reload()
  await row('/api/login').click()
  await details.getByText('"Grace"').waitFor()
  assert.equal(await role('button', 'Send again').count(), 0)
  assert.doesNotMatch(await stored(page), new RegExp(`hunter2|${token}`))
  assert.match(await exported('Export HAR'), /Grace/)

  await press('Clear')
  assert.deepEqual([await row(/./).count(), JSON.parse(await stored(page)).requests], [0, []])
  await role('checkbox', 'Preserve log').uncheck()
  await reload()
  assert.equal(await stored(page), null)
})

test('a log of version 1 opens, and a later or damaged one is explained', async (panel) => {
  const { page, row, details, reload } = panel
  const sample = fixture('log-v1.json')
  for (const [text, problem] of [
    ['{"version":2}', 'Upgrade standin'],
    [sample.replace('"forced"', '"odd"'), 'It is damaged'],
  ]) {
    await store(page, text)
    await reload()
    await page.getByText(problem).waitFor()
    assert.equal(await stored(page), text)
  }
  await store(page, sample)
  await reload()
  await row(/^418 POST shop\.test\/api\/tea .* forced 8 B 12 ms/).click()
  for (const text of ['thé <b>', 'milk', 'sid=REDACTED']) await details.getByText(text).waitFor()
})

test(
  'the log keeps the latest requests that fit, and says when none can be kept',
  async ({ page, role, ask }) => {
    const preserve = role('checkbox', 'Preserve log')
    await preserve.check()
    await page.evaluate(async () => {
      for (let id = 0; id < 210; id++) await ask(`/api/users/${id}`)
    })
    await untilStored(page, '/api/users/209')
    assert.equal(JSON.parse(await stored(page)).requests.length, 200)

    const fillStorage = () => {
      for (let size = 2 ** 23; size >= 1; size /= 2) {
        try {
          sessionStorage.setItem(`${size} ${sessionStorage.length}`, 'x'.repeat(size))
        } catch {
          // Half as much may still fit.
        }
      }
    }
    await page.evaluate(fillStorage)
    await ask('/api/echo?long', { method: 'POST', body: 'word '.repeat(5000) })
    await ask('/api/echo?short', { method: 'POST', body: 'word '.repeat(1000) })
    await untilStored(page, '?short')
    const { requests } = JSON.parse(await stored(page))
    assert.ok(requests.length < 200)
    assert.deepEqual(
      requests.slice(-2).map((it) => [it.request.body?.length, it.response.body?.length]),
      [
        [undefined, undefined],
        [5000, 5000],
      ],
    )

    await preserve.uncheck()
    await page.evaluate(fillStorage)
    await preserve.click()
    await page.getByText('the log cannot be preserved').waitFor()
    assert.equal(await preserve.isChecked(), false)
  },
  { path: '/?transport=page' },
)
