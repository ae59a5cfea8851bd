import assert from 'node:assert/strict'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { after, test } from 'node:test'
import { Rolldown } from 'tsdown'
import { backend } from '../contract/backend.js'
import { cases } from '../contract/cases.js'
import { startRealServer } from '../../support/real-server.js'

const workerd = createRequire(import.meta.url)('workerd')
const cache = join(import.meta.dirname, '.cache')

await Rolldown.build({
  input: join(import.meta.dirname, 'edge', 'worker.js'),
  resolve: { conditionNames: ['workerd', 'worker', 'browser', 'import'] },
  output: { file: join(cache, 'worker.js') },
})
writeFileSync(
  join(cache, 'workerd.capnp'),
  `using Workerd = import "/workerd/workerd.capnp";
  const config :Workerd.Config = (
    services = [
      (name = "main", worker = (
        modules = [(name = "worker.js", esModule = embed "worker.js")],
        compatibilityDate = "${workerd.compatibilityDate}",
        compatibilityFlags = ["no_nodejs_compat", "no_nodejs_compat_v2"],
      )),
      (name = "internet", network = (allow = ["127.0.0.1/32"])),
    ],
    sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
  );`,
)

const runtime = spawn(workerd.default, ['serve', 'workerd.capnp', '--control-fd=3'], {
  cwd: cache,
  stdio: ['ignore', 'ignore', 'inherit', 'pipe'],
})
const exited = once(runtime, 'exit').then(([code]) => assert.fail(`workerd exited with ${code}.`))
const { port } = JSON.parse(await Promise.race([once(runtime.stdio[3], 'data'), exited]))
const real = await startRealServer(backend)
after(() => (runtime.kill('SIGKILL'), real.close()))

async function runInWorker(name, origin, listens) {
  const body = JSON.stringify({ name, base: `${origin}/contract`, listens })
  return (await fetch(`http://127.0.0.1:${port}`, { method: 'POST', body })).json()
}

for (const { name, expected } of cases) {
  test(`workerd, mocked: ${name}`, async () => {
    assert.deepEqual(await runInWorker(name, 'https://api.test', true), expected)
  })
  // Not compared with `expected`: workerd's own fetch departs from it in a few cases.
  test(`workerd, passed as without standin: ${name}`, async () => {
    const native = await runInWorker(name, real.origin, false)
    assert.doesNotMatch(String(native), /^threw/)
    assert.deepEqual(await runInWorker(name, real.origin, true), native)
  })
}
