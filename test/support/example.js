// An example is a folder with its own package.json and lockfile, which depends on
// `"standin": "file:standin.tgz"`. `node scripts/lock-example.js <folder>` writes the lockfile.
import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { copyFileSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { stripVTControlCharacters } from 'node:util'
import { npmInstall, root } from '../../scripts/setup.js'
import { packTarball } from './tarball.js'

export const TARBALL = 'file:standin.tgz'

/** No tool may report its use, or look for a newer version of itself. */
export const OFFLINE = {
  ASTRO_DISABLE_UPDATE_CHECK: 'true',
  ASTRO_TELEMETRY_DISABLED: '1',
  DO_NOT_TRACK: '1',
  NEXT_TELEMETRY_DISABLED: '1',
  NG_CLI_ANALYTICS: 'false',
  NO_UPDATE_NOTIFIER: '1',
  NUXT_TELEMETRY_DISABLED: '1',
  REDOCLY_TELEMETRY: 'off',
  STORYBOOK_DISABLE_TELEMETRY: '1',
}

/** @param {string} path From the repository's root, such as `examples/storybook`. */
export function example(path) {
  const folder = join(root, path)
  const optionsWith = (env) => ({
    cwd: folder,
    // With NODE_TEST_CONTEXT, a tool that uses node:test would report to this process instead.
    env: { ...process.env, NODE_TEST_CONTEXT: undefined, ...OFFLINE, ...env },
  })
  const commandOf = (script, args) => [join('node_modules', script), ...args]

  return {
    folder,

    /** Installs what the lockfile pins, and the current build. No install script runs. */
    install() {
      copyFileSync(packTarball(), join(folder, 'standin.tgz'))
      // npm would keep the last build, and so would a bundler's cache.
      for (const stale of [...namesOfTarballIn(folder), '.cache', '.vite']) {
        rmSync(join(folder, 'node_modules', stale), { recursive: true, force: true })
      }
      // The lockfile pins all but the tarball, whose hash changes with every build.
      npmInstall(['install', '--no-save', '--prefer-offline', '--ignore-scripts'], optionsWith())
    },

    /**
     * Runs a tool, such as `typescript/bin/tsc`, and gives its exit status and all that it printed.
     * It blocks: a server in this process cannot answer meanwhile. For that, use `start`.
     */
    run(script, args = [], env = {}) {
      const { status, stdout, stderr } = spawnSync(process.execPath, commandOf(script, args), {
        ...optionsWith(env),
        encoding: 'utf8',
      })
      return { status, output: stdout + stderr }
    },

    /** Starts a tool that keeps running, such as a development server. */
    start(script, args = [], env = {}) {
      return watch(spawn(process.execPath, commandOf(script, args), optionsWith(env)))
    },
  }
}

function namesOfTarballIn(folder) {
  const { dependencies, devDependencies } = JSON.parse(readFileSync(join(folder, 'package.json')))
  const all = { ...dependencies, ...devDependencies }
  return Object.keys(all).filter((name) => all[name] === TARBALL)
}

function watch(child) {
  let printed = ''
  const streams = [child.stdout, child.stderr]
  for (const stream of streams) stream.setEncoding('utf8').on('data', (text) => (printed += text))
  const output = () => stripVTControlCharacters(printed)
  const exited = once(child, 'close').then(([status]) => ({ status, output: output() }))

  return {
    output,
    /** Resolves to `{ status, output }`. */
    exited,

    /** Resolves to the match once the output has one. Rejects if the tool ends first. */
    printed: (pattern) =>
      new Promise((resolve, reject) => {
        const check = () => {
          const match = pattern.exec(output())
          if (match) resolve(match)
        }
        for (const stream of streams) stream.on('data', check)
        check()
        exited.then(() => reject(new Error(`The tool ended before ${pattern}:\n${output()}`)))
      }),

    stop() {
      child.kill()
      return exited
    },
  }
}
