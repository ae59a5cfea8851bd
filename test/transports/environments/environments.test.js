import assert from 'node:assert/strict'
import { execFile } from 'node:child_process'
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { describe, it } from 'node:test'
import { promisify } from 'node:util'
import { untilEnd } from '../../support/mocking.js'
import { startRealServer } from '../../support/real-server.js'
import { itServesModules } from '../../support/serve-modules.js'

const installed = (path) => join(import.meta.dirname, 'node_modules', path)
const nodes = {
  20: installed('node20/bin/node'),
  22: installed('node22/bin/node'),
  24: process.execPath,
  26: installed('node26/bin/node'),
}

async function run(command, args, cwd = join(import.meta.dirname, 'project')) {
  // Without this, a child `node --test` takes itself for a part of this run.
  const env = {
    ...process.env,
    NODE_TEST_CONTEXT: undefined,
    NO_COLOR: '1',
    DENO_NO_UPDATE_CHECK: '1',
    DO_NOT_TRACK: '1',
  }
  const options = { cwd, env, timeout: 120_000, maxBuffer: 2 ** 26 }
  const { stdout } = await promisify(execFile)(command, args, options).catch((error) =>
    assert.fail(`${error.message}\n${error.stdout.slice(-20_000)}`),
  )
  return stdout
}

/** Runs Jest or Vitest, which write the same report. */
async function assertAllPass(node, args) {
  const report = join(mkdtempSync(join(tmpdir(), 'standin-report-')), 'report.json')
  await run(node, [...args, `--outputFile=${report}`])
  const { numTotalTests, numPassedTests } = JSON.parse(readFileSync(report, 'utf8'))
  rmSync(dirname(report), { recursive: true })
  assert.ok(numTotalTests > 10)
  assert.equal(numPassedTests, numTotalTests)
}

for (const [version, node] of Object.entries(nodes)) {
  const skip = node !== process.execPath && !process.env.TEST_ALL_NODES && 'needs --all'
  describe(`Node ${version}`, { skip }, () => {
    it('is that version', async () => {
      assert.match(await run(node, ['--version']), new RegExp(`^v${version}\\.`))
    })

    itServesModules(node)

    it('node:test passes the Node suite, the transport contract included', async () => {
      // A copy in a package of its own, where "standin" means the installed tarball.
      const copy = join(import.meta.dirname, '.cache', version)
      rmSync(copy, { recursive: true, force: true })
      mkdirSync(copy, { recursive: true })
      for (const suite of ['transports/node', 'transports/contract', 'support']) {
        cpSync(join(import.meta.dirname, '..', '..', suite), join(copy, suite), { recursive: true })
      }
      const files = readdirSync(join(copy, 'transports/node')).map((file) =>
        join('transports/node', file),
      )
      assert.match(
        await run(node, ['--test', '--test-reporter=tap', ...files], copy),
        /^# pass \d{3,}$/m,
      )
    })

    for (const environment of ['node', 'jsdom']) {
      it(`Jest, ${environment}`, async () => {
        await assertAllPass(node, [
          installed('jest/bin/jest.js'),
          '--json',
          `--env=${environment}`,
          'jest.spec',
        ])
      })
    }

    it('Jest frees each test file that has closed its server', async () => {
      const rootDir = join(import.meta.dirname, '.cache', `realms-${version}`)
      mkdirSync(rootDir, { recursive: true })
      for (let file = 0; file < 10; file++) {
        writeFileSync(join(rootDir, `${file}.spec.js`), "require('../../project/realms.cjs')")
      }
      const config = JSON.stringify({ rootDir, transform: {} })
      const jest = [installed('jest/bin/jest.js'), '--json', '--runInBand', `--config=${config}`]
      await assertAllPass(node, ['--expose-gc', ...jest])
    })

    // Vitest itself needs Node 22.
    if (version === '20') return
    const pools = version === '24' ? ['forks', 'threads'] : ['forks']
    for (const [environment, pool] of ['node', 'jsdom', 'happy-dom'].flatMap((it) =>
      pools.map((each) => [it, each]),
    )) {
      it(`Vitest, ${environment}, in ${pool}`, async () => {
        const options = [
          '--root=.',
          '--reporter=default',
          '--reporter=json',
          `--environment=${environment}`,
          `--pool=${pool}`,
        ]
        await assertAllPass(node, [
          installed('vitest/vitest.mjs'),
          'run',
          ...options,
          'vitest.spec',
        ])
      })
    }
  })
}

for (const [runtime, args] of Object.entries({
  bun: ['--no-install'],
  deno: ['run', '--allow-all', '--no-lock'],
})) {
  it(`fetch on ${runtime}`, async (t) => {
    const real = await untilEnd(
      t,
      startRealServer(() => new Response('real')),
    )
    const output = await run(installed(`.bin/${runtime}`), [...args, 'runtime.mjs', real.origin])
    assert.deepEqual(JSON.parse(output), {
      mocked: '["7","é"]',
      redirected: '{"a":"1"}',
      passed: 'real',
      patched: 'real!',
      refused: 'ERR_STANDIN_UNHANDLED_REQUEST',
      scoped: 'inside',
      closed: 'real',
    })
    assert.deepEqual(real.requests, ['GET /open', 'GET /patch', 'GET /closed'])
  })
}
