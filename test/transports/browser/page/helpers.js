// Runs in the page. Tests send functions to the browser as text, so what they share is global.
import * as browser from '/dist/browser.mjs'
import * as core from '/dist/index.mjs'

const { http, HttpResponse } = core

/** Shaped like `fetch`, so that the contract cases can run over XHR. */
function xhrFetch(url, { method = 'GET', headers = {}, body, signal } = {}) {
  return new Promise((resolve, reject) => {
    const xhr = new XMLHttpRequest()
    xhr.open(method, url)
    xhr.responseType = 'arraybuffer'
    for (const [name, value] of Object.entries(headers)) xhr.setRequestHeader(name, value)
    xhr.onerror = xhr.onabort = ({ type }) => reject(new Error(type))
    xhr.onload = () => {
      const lines = xhr.getAllResponseHeaders().matchAll(/^(.+?): (.*)/gm)
      const response = new Response(xhr.response?.byteLength ? xhr.response : null, {
        status: xhr.status,
        statusText: xhr.statusText,
        headers: Array.from(lines, (line) => line.slice(1)),
      })
      resolve(Object.defineProperty(response, 'url', { value: xhr.responseURL }))
    }
    signal?.addEventListener('abort', () => xhr.abort())
    xhr.send(body)
  })
}

/** Adds an element, and resolves with it once it has loaded. */
function load(tag, properties, parent = document.body) {
  return new Promise((resolve, reject) => {
    const element = Object.assign(document.createElement(tag), properties)
    element.onload = () => resolve(element)
    element.onerror = () => reject(new Error(`The ${tag} did not load.`))
    parent.append(element)
  })
}

const printed = { warn: [], error: [], groupCollapsed: [], info: [] }
for (const [method, calls] of Object.entries(printed)) {
  console[method] = (...args) => calls.push(args.join(' '))
}

Object.assign(globalThis, core, browser, {
  printed,
  xhrFetch,
  load,
  text: async (...args) => (await fetch(...args)).text(),
  xhrText: async (...args) => (await xhrFetch(...args)).text(),
  says: (path, answer) => http.all(path, () => HttpResponse.text(answer)),
  picture: (path, width) =>
    http.get(path, () =>
      HttpResponse.xml(`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="1"/>`, {
        headers: { 'content-type': 'image/svg+xml' },
      }),
    ),
  /** Starts the global `worker`, with one handler that answers `/api/who`. */
  async startAs(name, options) {
    globalThis.worker = browser.setupWorker(says('/api/who', name))
    await worker.start(options)
  },
  /** Has a Web Worker, or a shared one's port, fetch `/api/who`. */
  askWorker(port) {
    port.postMessage(`${location.origin}/api/who`)
    return new Promise((resolve) => (port.onmessage = ({ data }) => resolve(data)))
  },
  async nextController(cause) {
    const change = Promise.withResolvers()
    navigator.serviceWorker.addEventListener('controllerchange', change.resolve)
    await Promise.all([cause(), change.promise])
  },
  failureOf: (promise) =>
    promise.then(
      () => 'fulfilled',
      ({ code, message }) => ({ code, message }),
    ),
})
