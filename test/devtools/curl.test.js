import assert from 'node:assert/strict'
import { execFile, spawnSync } from 'node:child_process'
import { panelTests } from './panel.js'

const test = panelTests()
const AWKWARD = `@it's "$(echo no)" \`echo no\` $HOME \\n %s !! é😀\nline\n`

/** From its input, since a long command would not fit in an argument. */
const runInShell = (command) =>
  new Promise((resolve, reject) => {
    const env = { PATH: process.env.PATH }
    execFile('sh', { env }, (error) => (error ? reject(error) : resolve())).stdin.end(command)
  })

test(
  'a copied command makes curl send what the page sent, without its credentials',
  async ({ page, site, row, copied, t }) => {
    if (spawnSync('sh', ['-c', 'curl --version']).status !== 0)
      return t.skip('It needs sh and curl.')
    const seen = []
    site.routes["/api/it's"] = async (request) => {
      const { method, url, headers } = request
      const type = headers.get('content-type')
      const describe = async ([name, it]) => [
        name,
        it.name,
        it.type,
        await new Response(it).arrayBuffer(),
      ]
      const body = type?.startsWith('multipart')
        ? await Promise.all([...(await request.formData())].map(describe))
        : Buffer.from(await request.arrayBuffer()).toString('hex')
      const own = [...headers].filter(([name]) => /^(x-|authorization)/.test(name))
      seen.push({ method, url, type: type?.replace(/boundary=.*/, ''), own, body })
      return new Response(null, { status: 204 })
    }
    const send = async (init) => {
      const query = `?n=${seen.length}&a[]={1,2}&b=$HOME`
      await page.evaluate(
        ([query, { bytes, form, ...init }]) => {
          if (bytes) init.body = new Uint8Array(bytes)
          if (form) {
            init.body = new FormData()
            init.body.append('note', form)
            init.body.append(
              'file',
              new File([new Uint8Array([0, 255])], 'a;b.png', { type: 'image/png' }),
            )
          }
          return ask(`/api/it's${query}`, init)
        },
        [query, init],
      )
      await row(new RegExp(`^204 .*n=${seen.length - 1}&`)).click()
      const command = await copied('Copy as cURL')
      assert.doesNotMatch(command, /(?!\n)\p{Cc}/u)
      await runInShell(command)
      return seen.slice(-2)
    }

    for (const init of [
      { headers: { 'x-quote': `'"$(echo no)\\`, 'x-empty': '', 'x-latin': 'é\t!%' } },
      { method: 'HEAD' },
      { method: 'POST', body: AWKWARD },
      { method: 'PATCH', body: `-\r\n\u001b[0m\u202e${AWKWARD}` },
      { method: 'PUT', bytes: Array.from({ length: 256 }, (_, byte) => byte) },
      { method: 'POST', body: 'long '.repeat(30_000) },
      { method: 'POST', form: AWKWARD },
    ]) {
      const [byPage, byCurl] = await send(init)
      assert.deepEqual(byCurl, byPage)
    }
    assert.equal(seen.length, 14)

    const headers = { authorization: 'Bearer hunter2hunter2' }
    const [, byCurl] = await send({ method: 'POST', headers, body: '{"password":"hunter2"}' })
    assert.deepEqual(
      [byCurl.own, Buffer.from(byCurl.body, 'hex').toString()],
      [[['authorization', 'Bearer REDACTED']], '{"password":"REDACTED"}'],
    )
    await page.getByText('put yours in place of REDACTED').waitFor()
  },
  { path: '/?transport=page' },
)
