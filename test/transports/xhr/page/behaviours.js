// What only a mocked XHR has: how handlers, verdicts and the transport's life show through it.
import { attempt, next, send, traced } from './trace.js'

const { http, HttpResponse, passthrough, mocking } = globalThis.standin
const API = 'https://api.test'

function deferred() {
  let resolve
  return Object.assign(new Promise((given) => (resolve = given)), { resolve })
}

/** What `act` returns, and then each line that it printed. */
async function withConsole(act) {
  const { warn, error } = console
  const lines = []
  console.warn = console.error = (line) => lines.push(line)
  try {
    return [await act(), ...lines]
  } finally {
    Object.assign(console, { warn, error })
  }
}

const hello = http.get(`${API}/hello`, () => HttpResponse.text('hello'))

function sendSync(url) {
  const xhr = new XMLHttpRequest()
  xhr.open('GET', url, false)
  return attempt(() => (xhr.send(), xhr.status))
}

export const behaviours = {
  'a relative URL resolves against the page': {
    run: () =>
      mocking([http.get('/users/:id', ({ params }) => HttpResponse.text(params.id))], async () => {
        const xhr = await send('GET', 'users/7?full')
        return [xhr.responseText, xhr.responseURL.replace(location.origin, '')]
      }),
    expected: ['7', '/users/7?full'],
  },
  'a class saved earlier is mocked, and stopping restores it': {
    async run() {
      const Saved = XMLHttpRequest
      const members = () => Object.entries(Object.getOwnPropertyDescriptors(Saved.prototype))
      const before = new Map(members())
      const xhr = await mocking([hello], () => send('GET', `${API}/hello`))
      const changed = members().filter(([name, { value }]) => before.get(name)?.value !== value)
      return [xhr.responseText, xhr instanceof Saved, XMLHttpRequest === Saved, changed]
    },
    expected: ['hello', true, true, []],
  },
  'a request in flight is answered after the transport stops': {
    run: () =>
      mocking([hello], async ({ stop }) => {
        const pending = send('GET', `${API}/hello`)
        stop()
        const xhr = await pending
        return [xhr.responseText, xhr.getResponseHeader('content-type')]
      }),
    expected: ['hello', 'text/plain'],
  },
  'two transports compose, the newer first': {
    run: () =>
      mocking([hello], () =>
        mocking([http.all('*', passthrough)], async () => {
          const { xhr, log } = traced()
          xhr.open('GET', `${API}/hello`)
          xhr.send()
          await next(xhr, 'loadend')
          return [xhr.responseText, log.filter((line) => line === 'loadstart').length]
        }),
      ),
    expected: ['hello', 1],
  },
  'withCredentials decides whether the page’s cookies go to another origin': {
    run() {
      const describe = ({ request, cookies }) =>
        HttpResponse.json([request.credentials, cookies.me])
      return mocking([http.get(API, describe)], async () => {
        document.cookie = 'me=zoe; Path=/'
        const answers = []
        for (const withCredentials of [false, true]) {
          answers.push((await send('GET', API, { withCredentials, responseType: 'json' })).response)
        }
        document.cookie = 'me=; Path=/; Expires=Thu, 01 Jan 1970 00:00:00 GMT'
        return answers
      })
    },
    expected: [
      ['same-origin', null],
      ['include', 'zoe'],
    ],
  },
  'Set-Cookie reaches the jar but not the caller': {
    run() {
      const headers = { 'set-cookie': 'id=1; HttpOnly' }
      const visit = ({ cookies }) => new HttpResponse(cookies.id ?? 'none', { headers })
      return mocking([http.get(API, visit)], async () => {
        const first = await send('GET', API)
        const second = await send('GET', API)
        return [first.response, second.response, first.getAllResponseHeaders().includes('cookie')]
      })
    },
    expected: ['none', '1', false],
  },
  'a refused request is a network error': {
    async run() {
      const [xhr, line] = await withConsole(() => mocking([], () => send('GET', `${API}/missing`)))
      return [xhr.readyState, xhr.status, line.includes('was refused')]
    },
    expected: [4, 0, true],
  },
  'a timeout set after send() aborts the handler’s request': {
    run() {
      const aborted = deferred()
      const hang = ({ request }) => {
        request.signal.addEventListener('abort', () => aborted.resolve('aborted'))
        return new Promise(() => {})
      }
      return mocking([http.get(API, hang)], async () => {
        const xhr = new XMLHttpRequest()
        xhr.open('GET', API)
        xhr.send()
        xhr.timeout = 1
        await next(xhr, 'timeout')
        xhr.open('GET', API)
        return [await aborted, xhr.timeout]
      })
    },
    expected: ['aborted', 1],
  },
  'a stream that is returned after the abort is cancelled': {
    run() {
      const xhr = new XMLHttpRequest()
      const cancelled = deferred()
      const late = () => {
        xhr.abort()
        return new HttpResponse(new ReadableStream({ cancel: () => cancelled.resolve(true) }))
      }
      return mocking([http.get(API, late)], () => {
        xhr.open('GET', API)
        xhr.send()
        return cancelled
      })
    },
    expected: true,
  },
  'a character may be split between chunks': {
    run() {
      const body = new ReadableStream({
        start(controller) {
          for (const chunk of [[0x5a, 0xc3], [0xab]]) controller.enqueue(Uint8Array.from(chunk))
          controller.close()
        },
      })
      return mocking([http.get(API, () => new HttpResponse(body))], async () => {
        const seen = []
        await send('GET', API, { onprogress: ({ target }) => seen.push(target.responseText) })
        return seen
      })
    },
    expected: ['Z', 'Zë'],
  },
  'a form’s upload progress rises in steps to the size that the handler gets': {
    run() {
      const measure = async ({ request }) => HttpResponse.json((await request.blob()).size)
      return mocking([http.post(API, measure)], async () => {
        const body = new FormData()
        body.append('file', new File([new Uint8Array(150_000)], 'zeros.bin'))
        const xhr = new XMLHttpRequest()
        const steps = []
        xhr.upload.onprogress = ({ loaded }) => steps.push(loaded)
        xhr.open('POST', API)
        xhr.send(body)
        await next(xhr, 'load')
        // The boundary is drawn afresh for each encoding, and happy-dom's vary in length.
        return [steps.slice(0, -1), Math.abs(steps.at(-1) - xhr.responseText) < 20]
      })
    },
    expected: [[65_536, 131_072], true],
  },
  'an upload that is aborted reports it': {
    run: () =>
      mocking([http.post(API, () => new Promise(() => {}))], () => {
        const { xhr, log } = traced({ upload: true })
        xhr.open('POST', API)
        xhr.send('body')
        xhr.abort()
        return log.filter((line) => line.startsWith('upload')).map((line) => line.split(' ')[1])
      }),
    expected: ['loadstart', 'abort', 'loadend'],
  },
  'the page’s own Blob and FormData can be a response': {
    run() {
      const form = new FormData()
      form.append('file', new File(['inside'], 'Zoë.txt'))
      const handlers = [
        http.get(`${API}/blob`, () => new HttpResponse(new Blob(['Zoë'], { type: 'text/x-a' }))),
        http.get(`${API}/form`, () => HttpResponse.formData(form)),
      ]
      return mocking(handlers, async () => {
        const blob = await send('GET', `${API}/blob`)
        const { response } = await send('GET', `${API}/form`)
        const hasFile = /filename="Zoë.txt"\r\n.*\r\n\r\ninside\r\n/.test(response)
        return [blob.response, blob.getResponseHeader('content-type'), hasFile]
      })
    },
    expected: ['Zoë', 'text/x-a', true],
  },
  'a handler’s header edits reach the server': {
    run(real) {
      const edit = ({ request }) => {
        request.headers.set('x-added', '1')
        request.headers.set('x-changed', 'new')
        request.headers.delete('x-removed')
        return passthrough()
      }
      return mocking([http.get('*', edit)], async () => {
        const headers = ['X-Changed', 'X-Kept', 'X-Removed'].map((name) => [name, 'old'])
        return (await send('GET', `${real}/headers`, { headers, responseType: 'json' })).response
      })
    },
    expected: [
      ['x-added', '1'],
      ['x-changed', 'new'],
      ['x-kept', 'old'],
    ],
  },
  'a mocked redirect may lead to the real server': {
    run(real) {
      const redirect = () => HttpResponse.redirect(`${real}/echo`, 307)
      return mocking([http.post(API, redirect), http.all('*', passthrough)], async () => {
        const xhr = await send('POST', API, { body: 'kept', responseType: 'json' })
        return [xhr.response.method, xhr.response.body, xhr.responseURL === `${real}/echo`]
      })
    },
    expected: ['POST', 'kept', true],
  },
  'listeners get the real response, whatever the responseType': {
    run: (real) =>
      mocking([http.all('*', passthrough)], async ({ events }) => {
        const seen = []
        const describe = async (response) =>
          [response.status, response.headers.get('content-type'), await response.text()].join()
        events.on('response:bypass', ({ response }) => seen.push(describe(response)))
        for (const responseType of ['', 'json', 'arraybuffer', 'blob']) {
          await send('GET', `${real}/json`, { responseType })
        }
        return Promise.all(seen)
      }),
    expected: Array(4).fill('200,application/json,{"name":"Zoë"}'),
  },
  'aroundPass wraps the native send, and only that': {
    async run(real) {
      const calls = []
      const aroundPass = ({ method, url }, verdict, sendNative) => {
        calls.push([method, url.replace(real, ''), verdict.type])
        sendNative()
      }
      const both = async () => [
        await send('GET', `${API}/hello`),
        await send('get', `${real}/json`),
      ]
      const done = await mocking([hello, http.all('*', passthrough)], both, { aroundPass })
      return [done.map((xhr) => xhr.status), calls]
    },
    expected: [[200, 200], [['GET', '/json', 'pass']]],
  },
  'a synchronous request is refused in strict mode': {
    async run(real) {
      const [outcome, line] = await withConsole(() => mocking([], () => sendSync(`${real}/json`)))
      return [outcome, /was refused, because a synchronous/.test(line)]
    },
    expected: ['NetworkError', true],
  },
  'a synchronous request otherwise goes out with a warning, unless it is excepted': {
    async run(real) {
      const options = { onUnhandledRequest: 'bypass', except: ['/contract/xml'] }
      const both = () => [sendSync(`${real}/json`), sendSync(`${real}/xml`)]
      const [statuses, ...lines] = await withConsole(() => mocking([], both, options))
      return [statuses, lines.map((line) => /\/json went to the real network/.test(line))]
    },
    expected: [[200, 200], [true]],
  },
}
