import { it } from 'node:test'
import { proveFullStack } from '../../support/full-stack.js'
import { GUARDED } from '../../support/project-copy.js'
import { APPS, setUp } from './apps.js'

for (const [app, { program, dev }] of Object.entries(APPS)) {
  it(`${app}: one line mocks the dev server and its pages`, async (t) => {
    const project = setUp(app, 'development')
    const server = project.start(program, [...dev, '0'], GUARDED)
    t.after(server.stop)
    const [, origin] = await server.printed(/(http:\/\/127\.0\.0\.1:\d+)/)
    // Until then, Nuxt answers with a page of its own.
    if (app === 'nuxt') await server.printed(/Ready in/)
    await proveFullStack(t, project, server, origin)
  })
}
