import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'

const PACKAGE = join(import.meta.dirname, '..', '..', '..')
const PROJECTS = realpathSync(mkdtempSync(join(tmpdir(), 'standin vite-')))
process.once('exit', () => rmSync(PROJECTS, { recursive: true, force: true }))

export const page = `<!doctype html>
<html><head><meta charset="utf-8"></head>
<body><script type="module" src="/src/main.js"></script></body></html>`

/** A module of handlers in which each of `answers` is a path under /api and its text. */
export const handlersFor = (answers, rest = '') => `
import { http, HttpResponse } from 'standin'
export const handlers = Object.entries(${JSON.stringify(answers)}).map(([name, text]) =>
  http.get('/api/' + name, () => HttpResponse.text(text)),
)
${rest}`

const FILES = {
  'package.json': '{ "type": "module" }',
  'index.html': page,
  // It asks at once, as an app that knows nothing of mocking does.
  'src/main.js': `
    window.get = (name) => fetch('/api/' + name).then((it) => (it.ok ? it.text() : it.status))
    window.firstAnswer = get('user')
    document.addEventListener('DOMContentLoaded', () => (window.sawContentLoaded = true))`,
  'src/mocks.ts': handlersFor({ user: 'Ada' }),
}

/** Writes a small app with standin installed in it, and removes it when the process ends. */
export function createProject(files = {}, installedAs = 'standin') {
  const root = mkdtempSync(join(PROJECTS, 'app-'))
  const write = (name, text) => {
    mkdirSync(dirname(join(root, name)), { recursive: true })
    writeFileSync(join(root, name), text)
  }
  for (const [name, text] of Object.entries({ ...FILES, ...files })) write(name, text)
  for (const name of ['package.json', 'dist']) {
    cpSync(join(PACKAGE, name), join(root, 'node_modules', installedAs, name), { recursive: true })
  }
  return { root, write }
}
