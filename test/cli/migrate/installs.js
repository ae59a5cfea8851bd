// Switches real projects, and installs them with the real package managers.
import assert from 'node:assert/strict'
import { execFile } from 'node:child_process'
import * as fs from 'node:fs'
import { delimiter, dirname, join } from 'node:path'
import { promisify } from 'node:util'
import { root } from '../../../scripts/setup.js'
import { emptyFolder, userEnv } from '../../package/builds/project.js'
import { BIN, json } from './cli.js'

const tool = (path) => [process.execPath, join(import.meta.dirname, 'node_modules', path)]

export const MANAGERS = {
  npm: { command: ['npm'], name: 'npm', frozen: ['ci'] },
  'pnpm 9': {
    command: tool('pnpm9/bin/pnpm.cjs'),
    name: 'pnpm@9',
    frozen: ['install', '--frozen-lockfile'],
  },
  'pnpm 12': {
    command: tool('pnpm/bin/pnpm.mjs'),
    name: 'pnpm@12',
    frozen: ['install', '--frozen-lockfile'],
  },
  'yarn 1': {
    command: tool('yarn/bin/yarn.js'),
    name: 'yarn',
    frozen: ['install', '--frozen-lockfile'],
  },
  'yarn 4': {
    command: tool('@yarnpkg/cli-dist/bin/yarn.js'),
    name: 'yarn',
    frozen: ['install', '--immutable'],
  },
}

const SCRATCH = fs.realpathSync(emptyFolder())
const MSW = { 1: '1.3.5', 2: '2.15.0', 3: '3.0.11' }
const WORKER = fs.readFileSync(join(root, 'dist/worker/mockServiceWorker.js'), 'utf8')

export function createProject({ major, manager, tarball, addOn, isWorkspace }) {
  const folder = fs.mkdtempSync(join(SCRATCH, 'project-'))
  const member = isWorkspace ? join(folder, 'packages/shelf') : folder
  fs.cpSync(join(import.meta.dirname, 'projects', `msw-${major}`), member, { recursive: true })
  fs.cpSync(tarball, join(folder, 'vendor/standin.tgz'))
  const manifest = {
    name: 'shelf',
    version: '1.0.0',
    private: true,
    scripts: { worker: 'msw init public --no-save' },
    devDependencies: { msw: MSW[major], ...(major === 2 && { 'openapi-msw': addOn }) },
  }
  fs.writeFileSync(join(member, 'package.json'), json(manifest))
  if (isWorkspace) {
    // A second version, so that one of the two cannot be hoisted.
    const other = { name: 'other', version: '1.0.0', devDependencies: { msw: MSW[1] } }
    fs.mkdirSync(join(folder, 'packages/other'))
    fs.writeFileSync(join(folder, 'packages/other/package.json'), json(other))
    fs.writeFileSync(
      join(folder, 'package.json'),
      json({ private: true, workspaces: ['packages/*'] }),
    )
    if (manager.startsWith('pnpm')) {
      fs.writeFileSync(join(folder, 'pnpm-workspace.yaml'), 'packages:\n  - packages/*\n')
    }
  }

  // yarn 1 would take a tarball from its cache by name and version, and so test an older build.
  const caches = fs.mkdtempSync(join(SCRATCH, 'cache-'))
  const env = {
    ...userEnv,
    PATH: dirname(process.execPath) + delimiter + userEnv.PATH,
    // On a CI server they would refuse to update a lockfile, which is what a switch needs.
    CI: 'false',
    YARN_ENABLE_IMMUTABLE_INSTALLS: 'false',
    YARN_CACHE_FOLDER: caches,
    YARN_NODE_LINKER: 'node-modules',
    YARN_ENABLE_TELEMETRY: '0',
    npm_config_frozen_lockfile: 'false',
    pnpm_config_strict_dep_builds: 'false',
  }
  async function run(cwd, command, ...args) {
    const options = { cwd, env, shell: command === 'npm' && process.platform === 'win32' }
    const { stdout } = await promisify(execFile)(command, args, options).catch((error) => {
      throw new Error(error.message + error.stdout)
    })
    return stdout
  }
  const { command, frozen } = MANAGERS[manager]
  const manage = (...args) => run(folder, ...command, ...args)
  const spec = fs.readdirSync(member).find((file) => file.includes('.spec.'))
  const passesItsTests = async () =>
    assert.match(
      await run(member, process.execPath, '--test', '--test-reporter=tap', spec),
      /^# pass 1$/m,
    )

  return {
    manage,
    passesItsTests,
    migrate: (...args) => run(folder, process.execPath, BIN, 'migrate', ...args),
    /** Installs, and checks that the project runs on nothing but standin. */
    async check({ copies = 1 } = {}) {
      await manage('install')
      assert.deepEqual(librariesUsedBy(folder, member), Array(copies).fill('standin'))
      await passesItsTests()
      await run(member, ...command, 'run', 'worker')
      assert.equal(fs.readFileSync(join(member, 'public/mockServiceWorker.js'), 'utf8'), WORKER)
    },
    reinstall: () => manage(...frozen),
  }
}

/** The real name of each copy that the project, or its add-on, gets for `msw` or `standin`. */
function librariesUsedBy(...folders) {
  const modules = folders.map((folder) => join(folder, 'node_modules'))
  const addOns = modules
    .map((place) => join(place, 'openapi-msw'))
    .filter((path) => fs.existsSync(path))
    .map((path) => fs.realpathSync(path))
  const places = [...modules, ...addOns.flatMap((it) => [join(it, 'node_modules'), dirname(it)])]
  const copies = places
    .flatMap((place) => ['msw', 'standin'].map((name) => join(place, name, 'package.json')))
    .filter((path) => fs.existsSync(path))
    .map((path) => fs.realpathSync(path))
  return [...new Set(copies)].map((path) => JSON.parse(fs.readFileSync(path, 'utf8')).name)
}
