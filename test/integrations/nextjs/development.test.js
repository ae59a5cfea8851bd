import assert from 'node:assert/strict'
import { it } from 'node:test'
import { addHandlers, proveFullStack } from '../../support/full-stack.js'
import { untilEnd } from '../../support/mocking.js'
import { GUARDED } from '../../support/project-copy.js'
import { startRealServer } from '../../support/real-server.js'
import { copyOfExample } from './project.js'

const STATIC_PARAMS = `
export const dynamicParams = false
export async function generateStaticParams() {
  const titles = await (await fetch('https://api.test/books', { cache: 'no-store' })).json()
  return titles.map((title) => ({ title }))
}
export default async ({ params }) => <p>{(await params).title}</p>`

const EDGE_MIDDLEWARE = `
export const config = { matcher: '/edge' }
export const middleware = async () => Response.json(await (await fetch('https://api.test/user')).json())`

for (const bundler of ['turbopack', 'webpack']) {
  it(`next dev --${bundler}, with withStandin()`, async (t) => {
    const project = copyOfExample(bundler)
    addHandlers(project)
    project.write('app/books/[title]/page.jsx', STATIC_PARAMS)
    project.write('middleware.js', EDGE_MIDDLEWARE)
    // Its overlay asks the registry for the latest version, and has no setting against that.
    const registry = await untilEnd(
      t,
      startRealServer(() => new Response(null, { status: 404 })),
    )
    const env = { ...GUARDED, npm_config_registry: registry.origin }
    const args = ['dev', `--${bundler}`, '-H', '127.0.0.1', '-p', '0']
    const next = project.start('next/dist/bin/next', args, env)
    t.after(next.stop)
    const [, origin] = await next.printed(/(http:\/\/127\.0\.0\.1:\d+)/)

    await t.test(
      'a page that is asked for before the configuration is read has the script',
      async () => {
        const page = await fetch(origin, { headers: { accept: 'text/html' } })
        assert.match(await page.text(), /<head><script src="\/__standin\/dev\/page\.js"/)
      },
    )
    await proveFullStack(t, project, next, origin)

    await t.test('its worker process and its edge runtime are mocked too', async () => {
      assert.match(await (await fetch(`${origin}/books/Dracula`)).text(), /<p>Dracula/)
      assert.deepEqual(await (await fetch(`${origin}/edge`)).json(), { name: 'Grace' })
    })
  })
}
