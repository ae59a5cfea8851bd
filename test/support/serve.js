import assert from 'node:assert/strict'
import { execFile, spawn } from 'node:child_process'
import { EventEmitter, once } from 'node:events'
import { mkdirSync, mkdtempSync, realpathSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { createInterface } from 'node:readline'
import { root } from '../../scripts/setup.js'
import { pathOf } from './browsers.js'

const PATIENCE_MS = 30_000

/** The suite starts the same code about a hundred times. */
const COMPILE_CACHE = join(root, 'node_modules/.cache/serve-tests')

/** Runs `standin serve` until the test ends, in a new folder that holds `files`. */
export function launch(t, args, files = {}, options = {}) {
  const { node = process.execPath, bin = join(root, 'dist/cli/main.mjs'), env } = options
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'standin-serve-')))
  /** Saves a file as editors do, by replacing it. */
  const write = (name, content) => {
    const path = join(folder, name)
    mkdirSync(dirname(path), { recursive: true })
    writeFileSync(`${path}~`, content)
    renameSync(`${path}~`, path)
  }
  for (const [name, content] of Object.entries(files)) write(name, content)

  const child = spawn(node, [bin, 'serve', ...args], {
    cwd: folder,
    env: { NODE_COMPILE_CACHE: COMPILE_CACHE, ...process.env, ...env },
  })
  const output = { stdout: [], stderr: [] }
  const unread = []
  const changes = new EventEmitter()
  let hasEnded = false
  for (const [name, lines] of Object.entries(output)) {
    createInterface(child[name]).on('line', (line) => {
      lines.push(line)
      unread.push(line)
      changes.emit('change')
    })
  }
  const ended = once(child, 'close').then(([code]) => {
    hasEnded = true
    changes.emit('change')
    return code
  })
  const stop = (signal) => (child.kill(signal), ended)
  t.after(async () => {
    await stop()
    rmSync(folder, { recursive: true, force: true })
  })

  /** The first line that matches, and that no earlier call has been given. */
  async function line(pattern) {
    const signal = AbortSignal.timeout(PATIENCE_MS)
    for (;;) {
      const index = unread.findIndex((it) => pattern.test(it))
      if (index !== -1) return unread.splice(index, 1)[0]
      if (hasEnded || signal.aborted)
        assert.fail(`No line matches ${pattern}:\n${unread.join('\n')}`)
      await once(changes, 'change', { signal }).catch(() => {})
    }
  }
  return { ...output, folder, write, line, ended, stop }
}

/** As `launch`, on a free port, once it is serving. */
export async function serve(t, args, files, options) {
  const server = launch(t, [...args, '--port', '0'], files, options)
  const [origin] = /https?:\S+$/.exec(await server.line(/^Serving /))
  // On a connection of its own, since a reload closes those that are idle.
  const text = async (path, init) =>
    (await fetch(origin + path, { headers: { connection: 'close' }, ...init })).text()
  return { ...server, origin, port: new URL(origin).port, text }
}

/** Gives curl's exit code and output. It reads no settings and uses no proxy unless told to. */
export function curl(...args) {
  const options = { env: {}, timeout: PATIENCE_MS }
  return new Promise((resolve) =>
    execFile(pathOf('curl'), ['--disable', '--silent', ...args], options, (error, stdout) =>
      resolve({ code: error?.code ?? 0, stdout }),
    ),
  )
}

/** A handlers file, with the usual imports. */
export function handlersFile(list, preamble = '') {
  return `import { bypass, delay, fault, graphql, http, HttpResponse, passthrough, sse, ws } from 'standin'
${preamble}
export const handlers = [${list}]`
}
