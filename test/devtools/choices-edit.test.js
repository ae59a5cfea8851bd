import assert from 'node:assert/strict'
import { test } from 'node:test'
import { applyEdit, editBetween, readEdit } from '../../src/steering/choices-edit.ts'
import { chooser, seedsUpTo } from '../support/seeds.js'

const reply = (status) => ({ status, contentType: '', body: '' })
const routeOf = (path, status) => ({ method: 'GET', path, delay: 0, reply: reply(status) })
const versions = (create) => ['/a', '/b', '/c'].map((it) => [create(it, 200), create(it, 500)])
const ROUTES = versions(routeOf)
const FORCED = versions((endpoint, status) => ({ endpoint, delay: 0, reply: reply(status) }))

function choicesOf({ pick }) {
  const some = (groups) =>
    groups
      .flatMap((group) => pick([], [[pick(1, 2, 3, 4), pick(...group)]]))
      .sort(([a], [b]) => a - b)
      .map(([, it]) => it)
  return {
    scenario: pick(undefined, 'one', 'two'),
    latency: pick(0, 100, 400),
    offline: pick(true, false),
    off: some([['a'], ['b']]),
    forced: some(FORCED),
    routes: some(ROUTES),
  }
}

const asJson = (value) => JSON.parse(JSON.stringify(value))
/** Only the routes' order means anything. */
const meaningOf = ({ off, forced, ...rest }) =>
  asJson({
    ...rest,
    off: off.toSorted(),
    forced: forced.toSorted((a, b) => a.endpoint.localeCompare(b.endpoint)),
  })

test('an edit that has crossed the wire gives the choices it was made for, and keeps another’s route', () => {
  const others = routeOf('/other', 200)
  for (const seed of seedsUpTo(500)) {
    const random = chooser(seed)
    const [before, after] = [choicesOf(random), choicesOf(random)]
    const edit = readEdit(asJson(editBetween(before, after)))
    const { routes, ...rest } = applyEdit({ ...before, routes: [others, ...before.routes] }, edit)
    assert.ok(routes.includes(others), `Seed ${seed}`)
    const own = { ...rest, routes: routes.filter((it) => it !== others) }
    assert.deepEqual(meaningOf(own), meaningOf(after), `Seed ${seed}`)
  }
})
