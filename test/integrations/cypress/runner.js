import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { extname, join } from 'node:path'
import { build } from 'esbuild'
import { respond } from '../../../examples/cypress/serve.js'
import { example } from '../../support/example.js'
import { listen } from '../../support/real-server.js'

export const { folder, run } = example('examples/cypress')
const read = (path) => readFileSync(join(import.meta.dirname, path), 'utf8')
const TYPES = { '.html': 'text/html', '.js': 'text/javascript' }
const ANNOUNCE = '<script>parent.onBeforeLoad(window)</script>'

/** One file at a time, as Cypress does, so that each has a copy of standin to itself. */
async function bundle(input) {
  const { outputFiles } = await build({
    entryPoints: [input],
    bundle: true,
    write: false,
    nodePaths: [join(folder, 'node_modules')],
  })
  return outputFiles[0].text
}

/** Serves the example's app, with the runner page on its origin. */
export async function startRunner({ support, spec }) {
  const files = {
    '/__/index.html': read('runner/index.html'),
    '/__cypress/spec.html': read('runner/spec.html'),
    '/__cypress/queue.js': read('runner/queue.js'),
    '/__cypress/driver.js': read('runner/driver.js'),
    '/__cypress/mocha.js': read('node_modules/mocha/mocha.js'),
    '/__cypress/chai.js': read('node_modules/chai/index.js'),
    '/__cypress/support.js': await bundle(support),
    '/__cypress/spec.js': await bundle(spec),
    '/': read('../../../examples/cypress/app/index.html').replace('<head>', `<head>${ANNOUNCE}`),
    '/blank.html': ANNOUNCE,
    // The browser finds the script before the page has run anything.
    '/early.html': '<script src="/early.js"></script>',
  }
  const server = createServer((request, response) => {
    if (!Object.hasOwn(files, request.url)) return respond(request, response)
    const type = TYPES[extname(request.url) || '.html']
    response.writeHead(200, { 'content-type': `${type}; charset=utf-8` }).end(files[request.url])
  })
  return listen(server)
}

/** Opens the runner. `run` loads the spec's frame afresh, and gives the results. */
export async function openRunner(browser, { origin }, { overrides, ...contextOptions } = {}) {
  const page = await browser.newPage(contextOptions)
  let onResults
  let loads = 0
  await page.exposeFunction('report', (results) => onResults(results))
  await page.addInitScript((given) => (globalThis.overrides = given), overrides)
  page.on('request', (request) => (loads += request.url().endsWith('/spec.html')))
  return {
    page,
    specLoads: () => loads,
    async run() {
      const results = new Promise((resolve) => (onResults = resolve))
      if (loads === 0) await page.goto(`${origin}/__/index.html`)
      else await page.evaluate(() => spec.contentWindow.location.reload())
      return results
    },
  }
}
