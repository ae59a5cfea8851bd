// Stands in for Cypress's driver, whose binary these tests do without. Mocha and Chai are real.
import { expect } from './chai.js'
import { config, cy, define, perform } from './queue.js'

const frame = parent.document.querySelector('#app')
const aliases = new Map()
const listeners = { 'test:before:run': [], 'window:before:load': [] }
const emit = (event, ...args) => listeners[event].forEach((listener) => listener(...args))
const RESERVED = ['test', 'runnable', 'timeout', 'slow', 'skip', 'inspect']

function visit(url) {
  return new Promise((resolve) => {
    frame.addEventListener('load', () => resolve(), { once: true })
    frame.src = url
  })
}

function get(selector) {
  if (!selector.startsWith('@')) {
    const element = frame.contentDocument.querySelector(selector)
    if (!element) throw new Error(`There is no ${selector}.`)
    return element
  }
  if (aliases.has(selector)) return aliases.get(selector)
  throw Object.assign(new Error(`There is no alias ${selector}.`), { isFinal: true })
}

function as(subject, name) {
  if (RESERVED.includes(name)) throw new Error(`Cypress keeps the alias ${name} for itself.`)
  aliases.set(`@${name}`, subject)
}

/** As Cypress does, unless `modifyObstructiveCode` is switched off. */
function hideFrame(app) {
  return Object.defineProperty(app, 'frameElement', { value: null })
}

function should(subject, chainers, ...args) {
  if (typeof chainers === 'function') chainers(subject)
  else if (chainers === 'have.text') expect(subject.textContent).to.equal(...args)
  else {
    const words = chainers.split('.')
    const last = words.pop()
    words.reduce((assertion, word) => assertion[word], expect(subject).to)[last](...args)
  }
  return subject
}

define('visit', 'parent', visit)
define('wrap', 'query', (_, value) => value)
define('window', 'query', () => hideFrame(frame.contentWindow))
define('get', 'query', (_, selector) => get(selector))
define('its', 'query', (subject, path) => path.split('.').reduce((it, key) => it[key], subject))
define('invoke', 'query', (subject, _options, method) => subject[method]())
define('should', 'query', should)
define('as', 'child', as)
define('click', 'child', (element) => element.click())
define('then', 'child', (subject, ...args) => args.at(-1)(subject))

const Cypress = {
  testingType: 'e2e',
  Commands: { add: (name, run) => define(name, 'parent', run) },
  config: (name) => ({ baseUrl: location.origin, ...config, ...parent.overrides })[name],
  on: (event, listener) => listeners[event].push(listener),
  log: ({ name }) => Cypress.logged.push(name),
  logged: [],
}

/** Gives the results to `parent.report`: for each test its title, or why it failed. */
export async function runSpec(files) {
  mocha.setup({ ui: 'bdd', timeout: 0 })
  // A test begins with its first hook, which may be a `before`.
  let hasBegun = false
  async function begin() {
    if (hasBegun) return
    hasBegun = true
    aliases.clear()
    await visit('about:blank')
    emit('test:before:run')
  }
  afterEach(() => void (hasBegun = false))
  for (const name of ['it', 'before', 'beforeEach']) {
    const declare = globalThis[name]
    globalThis[name] = (title, body) =>
      declare(title, () => begin().then(() => perform(title, body)))
  }
  Object.assign(globalThis, { cy, Cypress, expect })
  // Called by the script that the server puts first in each of the app's pages.
  parent.onBeforeLoad = (app) => emit('window:before:load', hideFrame(app))
  for (const file of files) await import(file)

  const results = []
  mocha
    .run(() => parent.report(results))
    .on('pass', ({ title }) => results.push({ title }))
    .on('fail', ({ title }, error) => results.push({ title, error: error.message }))
}
