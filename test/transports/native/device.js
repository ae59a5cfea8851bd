// Runs the Metro bundle in an empty realm. React Native's JavaScript is real; the three native
// modules beneath it are written here, over Node's `fetch`.
import { randomUUID } from 'node:crypto'
import { readFileSync } from 'node:fs'
import vm from 'node:vm'

export const BUNDLE = new URL('.cache/app.js', import.meta.url)

function nativeModules(emit) {
  const blobs = new Map()
  const bytesOf = ({ blobId, offset, size }) => blobs.get(blobId).subarray(offset, offset + size)
  let requests = 0

  function bodyOf({ string, base64, blob, formData }) {
    if (!formData) return string ?? (base64 ? Buffer.from(base64, 'base64') : blob && bytesOf(blob))
    const form = new FormData()
    for (const part of formData) form.append(part.fieldName, part.string)
    return form
  }

  async function perform(id, { method, url, headers, data, responseType }) {
    if (!url.startsWith('http://127.0.0.1:')) throw new Error(`${url} was not mocked.`)
    const response = await fetch(url, { method, headers, body: bodyOf(data) })
    const received = Object.fromEntries(response.headers)
    emit('didReceiveNetworkResponse', [id, response.status, received, response.url])
    const bytes = Buffer.from(await response.arrayBuffer())
    const blob = { blobId: randomUUID(), offset: 0, size: bytes.length }
    blobs.set(blob.blobId, bytes)
    const forms = { blob, text: bytes.toString(), base64: bytes.toString('base64') }
    emit('didReceiveNetworkData', [id, forms[responseType]])
  }

  return {
    Networking: {
      sendRequest(request, onCreated) {
        const id = ++requests
        onCreated(id)
        perform(id, request).then(
          () => emit('didCompleteNetworkResponse', [id, '', false]),
          (error) => emit('didCompleteNetworkResponse', [id, error.message, false]),
        )
      },
      abortRequest() {},
    },
    BlobModule: {
      getConstants: () => ({}),
      addNetworkingHandler() {},
      createFromParts(parts, id) {
        const toBytes = ({ type, data }) => (type === 'blob' ? bytesOf(data) : Buffer.from(data))
        blobs.set(id, Buffer.concat(Array.from(parts, toBytes)))
      },
    },
    FileReaderModule: {
      readAsText: async (blob) => bytesOf(blob).toString(),
      readAsDataURL: async (blob) => `data:;base64,${bytesOf(blob).toString('base64')}`,
    },
  }
}

/** What Expo's native module does on the network. The head crosses as JSON, to be the app's own objects. */
function request(url, { method, headers, redirect }, body, receiver) {
  if (!url.startsWith('http://127.0.0.1:')) throw new Error(`${url} was not mocked.`)
  const aborter = new AbortController()
  async function receive(response) {
    for await (const chunk of response.body ?? []) receiver.onData(chunk)
    receiver.onComplete()
  }
  const head = fetch(url, { method, headers, redirect, body, signal: aborter.signal }).then(
    (response) => {
      // It fails only when the app aborts, of which Expo tells the app itself.
      receive(response).catch(() => {})
      const { status, statusText, redirected } = response
      return JSON.stringify({
        status,
        statusText,
        redirected,
        url: response.url,
        _rawHeaders: [...response.headers],
      })
    },
  )
  return { head, cancel: () => aborter.abort() }
}

/** As `startApp`, with Expo's globals. Hermes has a `TextEncoder` of its own. */
export function startExpoApp() {
  return startApp(new URL('expo.js', BUNDLE), { host: { request }, TextEncoder, queueMicrotask })
}

/** Starts the app. `run` calls a function inside it, with the app's imports and one argument. */
export function startApp(bundle = BUNDLE, globals = {}) {
  const printed = []
  const context = vm.createContext({
    ...globals,
    setTimeout,
    clearTimeout,
    performance: { now: () => performance.now() },
    nativeLoggingHook: (line) => printed.push(line),
    nativeModuleProxy: nativeModules((...event) => context.__rctDeviceEventEmitter.emit(...event)),
  })
  vm.runInContext(readFileSync(bundle, 'utf8'), context)
  return {
    printed,
    async run(code, argument) {
      const result = await vm.runInContext(`(${code})(app, ${JSON.stringify(argument)})`, context)
      return JSON.parse(JSON.stringify(result))
    },
  }
}
