import assert from 'node:assert/strict'
import { panelTests } from './panel.js'

const test = panelTests()
const TRUSTED = { path: '/trusted?transport=page' }

async function open({ page, row }, name, body, type = 'application/json') {
  await page.evaluate(
    ([name, body, type]) => {
      const content = Array.isArray(body) ? new Uint8Array(body) : body
      const headers = { 'content-type': type }
      worker.use(http.get(`/${name}`, () => new HttpResponse(content, { headers })))
      return fetch(`/${name}`).then(() => {})
    },
    [name, body, type],
  )
  await row(new RegExp(`^200 GET /${name} `)).click()
}

test(
  'JSON folds by mouse and by key, and a huge body is drawn in part',
  async (panel) => {
    const { page, details, role, press } = panel
    const tree = details.locator('pre.json')
    const shown = async () => (await tree.textContent()).replace(/\n */g, '')
    await open(
      panel,
      'small',
      ' { "a\\"]" : [ 12345678901234567890 , { } , "}\\\\" ] ,"b":{"c":1.0e3}} ',
    )
    assert.equal(await shown(), '{"a\\"]": [12345678901234567890,{},"}\\\\"],"b": {"c": 1.0e3}}')
    await press('b')
    assert.equal(await role('button', 'b').getAttribute('aria-expanded'), 'false')
    for (const key of ['ArrowUp', 'ArrowLeft']) await page.keyboard.press(key)
    assert.equal(await shown(), '{"a\\"]": […],"b": {…}}')
    for (const key of ['ArrowUp', 'Enter', 'Enter', 'ArrowDown', 'ArrowDown', 'ArrowRight']) {
      await page.keyboard.press(key)
    }
    assert.equal(await shown(), '{"a\\"]": […],"b": {"c": 1.0e3}}')

    const items = Array.from({ length: 50_000 }, (_, id) => ({ id, tags: ['a', 'b', 'c'] }))
    await open(panel, 'huge', JSON.stringify({ items, total: 7 }))
    await press('Show more (49900 left)')
    await role('button', 'Show more (49800 left)').waitFor()
    assert.match(await shown(), /"id": 100,.*"total": 7}$/)
    assert.ok((await tree.locator('*').count()) < 5000)

    await open(panel, 'deep', `${'['.repeat(2000)}${']'.repeat(2000)}`)
    await role('button', 'Item 0').nth(7).waitFor()
    assert.equal(await shown(), `${'['.repeat(9)}…${']'.repeat(9)}`)
  },
  TRUSTED,
)

test(
  'images are previewed with no object URL, and an SVG runs no script',
  async (panel) => {
    const { page, site, details, role, press } = panel
    const png = await page.evaluate(async () => {
      URL.createObjectURL = () => violations.push('object URL')
      const context = new OffscreenCanvas(3, 2).getContext('2d')
      context.fillStyle = 'red'
      context.fillRect(0, 0, 3, 2)
      return [...new Uint8Array(await (await context.canvas.convertToBlob()).arrayBuffer())]
    })
    const preview = role('img', 'Preview')
    await open(panel, 'red', png, 'image/png')
    await details.getByText('3 × 2').waitFor()
    const pixel = await preview.evaluate((it) => [
      ...it.getContext('2d').getImageData(0, 0, 1, 1).data,
    ])
    assert.deepEqual(pixel, [255, 0, 0, 255])
    await open(panel, 'broken', [255, 0], 'image/png')
    await details.getByText('cannot read it as an image').waitFor()

    // With no policy, so that it is the panel that stops the script.
    site.routes['/open'] = async () => {
      const page = await site.routes['/']()
      page.headers.delete('content-security-policy')
      return page
    }
    const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="40" height="20" onload="top.ran = 1">
    <script>top.ran = 1</script><image href="${site.origin}/api/beacon"/></svg>`
    for (const path of [undefined, '/open?transport=page']) {
      if (path) await page.goto(site.origin + path).then(panel.firstAnswer)
      await open(panel, 'logo', svg, 'image/svg+xml')
      await press('Show as image')
      assert.equal(await preview.evaluate((it) => it.decode().then(() => it.naturalWidth)), 40)
      assert.deepEqual(await page.evaluate(() => [window.ran, violations]), [undefined, []])
    }
    assert.deepEqual(site.apiRequests(), [])
  },
  TRUSTED,
)
