import assert from 'node:assert/strict'
import { existsSync, readFileSync } from 'node:fs'
import { join, posix } from 'node:path'
import { test } from 'node:test'
import { root } from '../../../scripts/setup.js'
import { pageAt, pages } from './pages.js'

const read = (path) => readFileSync(join(root, path), 'utf8')
const proseOf = ({ text }) => text.replace(/^ *```.*?^ *```/gms, '')

/** As GitHub makes them. */
const anchorsOf = (page) =>
  Array.from(proseOf(page).matchAll(/^#+ (.*)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  )

function linksOf(page) {
  const targets = Array.from(proseOf(page).matchAll(/\]\(([^)]+)\)/g), ([, target]) => target)
  return targets
    .filter((target) => !target.startsWith('https://'))
    .map((target) => target.split('#'))
    .map(([file, anchor]) => ({
      path: file ? posix.join(posix.dirname(page.path), file) : page.path,
      anchor,
    }))
}

const absentFrom = (text, names) =>
  names.filter((name) => !new RegExp(`\`(await )?${name}[\`(.]`).test(text))

test('every link leads to a file, and to a heading if it names one', () => {
  const leadsNowhere = ({ path, anchor }) =>
    !existsSync(join(root, path)) || (anchor && !anchorsOf(pageAt(path)).includes(anchor))
  const broken = pages.flatMap((page) =>
    linksOf(page)
      .filter(leadsNowhere)
      .map((link) => ({ from: page.path, ...link })),
  )
  assert.deepEqual(broken, [])
})

test('the manual that is installed links only to files that are installed', () => {
  const isInstalled = (path) =>
    existsSync(join(import.meta.dirname, 'project/node_modules/standin', path))
  const installed = pages.filter(({ path }) => !path.startsWith('examples/'))
  const targets = [...installed, ...installed.flatMap(linksOf)].map(({ path }) => path)
  assert.deepEqual(
    targets.filter((path) => !isInstalled(path)),
    [],
  )
})

for (const index of ['README.md', 'llms.txt'])
  test(`${index} links to every page`, () => {
    const linked = linksOf(pageAt(index)).map(({ path }) => path)
    const paths = pages.map(({ path }) => path).filter((path) => path.startsWith('docs/'))
    assert.deepEqual(
      paths.filter((path) => !linked.includes(path)),
      [],
    )
  })

test('the API reference has every import path and exported value', () => {
  // msw 1's names have a page of their own.
  const { 'standin/legacy': _, ...entries } = JSON.parse(
    read('test/package/builds/export-names.json'),
  )
  const names = Object.entries(entries).flatMap(([entry, { values }]) => [entry, ...values])
  assert.deepEqual(absentFrom(read('docs/api.md'), names), [])
})

test('every error code is explained', () => {
  const codes = read('src/core/base/errors.ts').match(/ERR_STANDIN_\w+/g)
  assert.deepEqual(absentFrom(read('docs/troubleshooting.md'), codes), [])
})
