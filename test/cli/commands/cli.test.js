import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import * as fs from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { describe, test } from 'node:test'
import { root } from '../../../scripts/setup.js'

const manifest = JSON.parse(fs.readFileSync(join(root, 'package.json'), 'utf8'))
const WORKER = fs.readFileSync(join(root, 'dist/worker/mockServiceWorker.js'), 'utf8')

/** Runs the built CLI in a new folder that holds `files`. Gives its output and the files after. */
function standin(args, files = {}) {
  const cwd = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'standin-cli-')))
  try {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(dirname(join(cwd, name)), { recursive: true })
      fs.writeFileSync(join(cwd, name), content)
    }
    const argv = typeof args === 'function' ? args(cwd) : args.split(' ').filter(Boolean)
    const bin = join(root, manifest.bin.standin)
    const result = spawnSync(process.execPath, [bin, ...argv], { cwd, encoding: 'utf8' })
    const after = fs
      .readdirSync(cwd, { recursive: true })
      .filter((name) => fs.statSync(join(cwd, name)).isFile())
      .map((name) => [name.replaceAll('\\', '/'), fs.readFileSync(join(cwd, name), 'utf8')])
    return { ...result, files: Object.fromEntries(after) }
  } finally {
    fs.rmSync(cwd, { recursive: true })
  }
}

function filesAfter(args, files) {
  const result = standin(args, files)
  assert.deepEqual([result.status, result.stderr], [0, ''])
  return result.files
}

const project = (fields) => ({ 'package.json': JSON.stringify(fields) })
const workerIn = (...folders) =>
  Object.fromEntries(folders.map((folder) => [`${folder}/mockServiceWorker.js`, WORKER]))
const APP = project({ name: 'app' })
const SAVED = project({ name: 'app', standin: { workerDirectory: ['public'] } })

test('--version and --help', () => {
  assert.equal(standin('--version').stdout, `${manifest.version}\n`)
  assert.match(standin('--help').stdout, /^Usage: standin <command>.*init \[dir\] +Copy/s)
  const { stdout, status, files } = standin('init public --help')
  assert.match(stdout, /^Usage: standin init \[dir\].*--save.*--cwd <path>/s)
  assert.deepEqual([status, files], [0, {}])
})

test('"help" is a command too', () => {
  assert.equal(standin('help').stdout, standin('--help').stdout)
  assert.match(standin('help migrate').stdout, /^Usage: standin migrate.*-h, --help/s)
  const { status, stderr } = standin('help migrat')
  assert.match(stderr, /^standin: There is no command "migrat".*\n$/)
  assert.equal(status, 1)
})

describe('init', () => {
  test('makes the directory, and needs no package.json', () => {
    assert.deepEqual(filesAfter('init static/café'), workerIn('static/café'))
  })

  test('replaces an old worker and nothing else', () => {
    const before = { 'public/mockServiceWorker.js': 'old', 'public/logo.svg': '<svg/>' }
    assert.deepEqual(filesAfter('init public', before), { ...before, ...workerIn('public') })
  })

  for (const flags of ['', '--no-save', '--save false', '--save=false', '--save --no-save']) {
    test(`public ${flags} saves nothing`, () => {
      assert.deepEqual(filesAfter(`init public ${flags}`, APP), { ...APP, ...workerIn('public') })
    })
  }

  for (const args of ['public --save', '--save public', './public/ --save=true']) {
    test(`${args} saves the directory`, () => {
      assert.deepEqual(filesAfter(`init ${args}`, APP), { ...SAVED, ...workerIn('public') })
    })
  }

  test('an absolute directory is saved as a relative one', () => {
    const files = filesAfter((cwd) => ['init', join(cwd, 'public'), '--save'], APP)
    assert.deepEqual(files, { ...SAVED, ...workerIn('public') })
  })

  test('--cwd moves both the directory and the package.json', () => {
    const before = { ...APP, 'web/package.json': APP['package.json'] }
    assert.deepEqual(filesAfter('init public --save --cwd web', before), {
      ...APP,
      'web/package.json': SAVED['package.json'],
      ...workerIn('web/public'),
    })
  })

  test("a directory that is saved already, in either library's field, is not added", () => {
    for (const field of ['standin', 'msw']) {
      const before = project({ [field]: { workerDirectory: './public/' } })
      assert.deepEqual(filesAfter('init public --save', before), {
        ...before,
        ...workerIn('public'),
      })
    }
  })

  test('with no directory, refreshes each saved one', () => {
    const before = project({
      standin: { workerDirectory: ['a', 'b'] },
      msw: { workerDirectory: 'c' },
    })
    assert.deepEqual(filesAfter('init', before), { ...before, ...workerIn('a', 'b', 'c') })
  })
})

describe('--save keeps the form of package.json', () => {
  const pretty = (fields, indent) => JSON.stringify(fields, null, indent)
  const FORMS = {
    'two spaces': (fields) => `${pretty(fields, 2)}\n`,
    'four spaces and no last line end': (fields) => pretty(fields, 4),
    'tabs, CRLF and a byte-order mark': (fields) =>
      `\uFEFF${pretty(fields, '\t')}\n`.replaceAll('\n', '\r\n'),
  }
  const saved = (text) => filesAfter('init public --save', { 'package.json': text })['package.json']

  for (const [name, form] of Object.entries(FORMS)) {
    test(name, () => {
      const added = { name: 'é', standin: { workerDirectory: ['public'] } }
      assert.equal(saved(form({ name: 'é' })), form(added))

      const around = (standin) => ({ scripts: { standin: '"standin": },' }, standin, z: [1] })
      assert.equal(
        saved(form(around({ workerDirectory: 'old', other: true }))),
        form(around({ workerDirectory: ['old', 'public'], other: true })),
      )
    })
  }

  test('an empty object', () => {
    assert.equal(saved('{}\n'), `${pretty({ standin: { workerDirectory: ['public'] } }, 2)}\n`)
  })

  test('what parsing would change: key order, numbers, escapes and inline arrays', () => {
    const start = '{\n  "b": ["x", "\\u00e9"],\n\n  "1": 1.0e30'
    assert.ok(saved(`${start}\n}\n`).startsWith(`${start},\n  "standin": {\n`))
  })
})

describe('misuse gives one line, fails, and writes nothing', () => {
  const broken = (text) => ({ 'package.json': text })
  const MISUSES = [
    ['', {}, /Name a command first: setup, init/],
    ['inti', {}, /no command "inti". Did you mean "init"/],
    ['deploy', {}, /The commands are: setup, init/],
    ['init public --svae', APP, /no option --svae. Did you mean --save/],
    ['init public --constructor', APP, /It accepts: --save, --cwd/],
    ['init public --save=maybe', APP, /Write --save or --no-save/],
    ['init my public', {}, /"public" is one argument too many/],
    ['init public --cwd', {}, /--cwd needs a value/],
    ['init public --cwd --save', {}, /--cwd needs a value/],
    ['init public --cwd nowhere', {}, /--cwd must name a folder.*nowhere/],
    [() => ['init', ''], {}, /empty text/],
    ['init', {}, /No directory is saved.*init public --save/],
    ['init', APP, /No directory is saved.*init public --save/],
    ['init --save', SAVED, /--save needs a directory/],
    ['init public --save', {}, /no package.json.*leave out --save/],
    ['init public --save', { ...APP, public: 'a file' }, /Cannot write.*writable folder/],
    ['init public --save', broken('{\n"name": app\n}'), /package.json is not valid JSON/],
    ['init public --save', broken(''), /package.json is not valid JSON/],
    ['init public --save', broken('[]'), /must hold a JSON object/],
    ['init public --save', broken(Buffer.from('{}', 'utf16le')), /Save it as UTF-8/],
    ['init public --save', broken(Buffer.from('{"a":"é"}', 'latin1')), /Save it as UTF-8/],
    ['init public --save', project({ standin: 'public' }), /"standin".*must look like/],
    ['init', project({ msw: { workerDirectory: ['a', 1] } }), /"msw".*must look like/],
  ]
  for (const [args, before, message] of MISUSES) {
    test(`standin ${args}: ${message.source}`, () => {
      const { status, stdout, stderr, files } = standin(args, before)
      assert.match(stderr, /^standin: .+\n$/)
      assert.match(stderr, message)
      assert.deepEqual([status, stdout], [1, ''])
      const unchanged = Object.entries(before).map(([name, content]) => [name, String(content)])
      assert.deepEqual(files, Object.fromEntries(unchanged))
    })
  }
})
