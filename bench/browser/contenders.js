import { readFile } from 'node:fs/promises'
import * as esbuild from 'esbuild'
import { bundleTypicalUse } from '../../test/transports/browser/support/bundle.js'

const here = new URL('.', import.meta.url)
const root = new URL('../../', here)

/** Each contender is a worker file, and a page module that exports `start(handlerCount)`. */
async function library(name, folder, workerFile) {
  const { files, ...sizes } = await bundleTypicalUse(esbuild, name, folder)
  return {
    ...sizes,
    files: {
      '/mockServiceWorker.js': await readFile(new URL(workerFile, folder), 'utf8'),
      ...files,
      '/page.js': `import { http, HttpResponse, setupWorker } from '/library.js'
        export async function start(count) {
          const handlers = Array.from({ length: count }, (_, at) =>
            http.get('/api/route' + (at + 1) + '/:id', ({ params }) => HttpResponse.json({ id: params.id })))
          await setupWorker(...handlers).start({ quiet: true, onUnhandledRequest: 'bypass' })
        }`,
    },
  }
}

function bare(onFetch) {
  return {
    files: {
      '/worker.js': `onactivate = (event) => event.waitUntil(clients.claim())\nonfetch = ${onFetch}`,
      '/page.js': `export async function start() {
        navigator.serviceWorker.onmessage = ({ data, ports }) =>
          ports[0].postMessage(JSON.stringify({ id: data.split('/').pop() }))
        const controlled = new Promise((resolve) => (navigator.serviceWorker.oncontrollerchange = resolve))
        await navigator.serviceWorker.register('/worker.js')
        if (!navigator.serviceWorker.controller) await controlled
      }`,
    },
  }
}

export const contenders = {
  'no mocking': { files: { '/page.js': 'export function start() {}' } },
  // The least that any worker costs: it is woken for each request, and declines it.
  'idle worker': bare(
    `(event) => { if (event.request.method === 'NEVER') event.respondWith(null) }`,
  ),
  // The plainest way to ask the page, with no matching at all.
  'bare relay': bare(`(event) => event.respondWith((async () => {
    const { port1, port2 } = new MessageChannel()
    const client = await clients.get(event.clientId)
    client.postMessage(event.request.url, [port2])
    const { data } = await new Promise((resolve) => (port1.onmessage = resolve))
    return new Response(data, { headers: { 'content-type': 'application/json' } })
  })())`),
  standin: await library('standin', root, 'dist/worker/mockServiceWorker.js'),
  'msw 2': await library('msw2', here, 'node_modules/msw2/lib/mockServiceWorker.js'),
  'msw 3': await library('msw3', here, 'node_modules/msw3/lib/mockServiceWorker.js'),
}
