// What a client must observe, whether a real server or a handler answers.
//
// `run` gets a function shaped like `fetch` and the URL under which the back end lives, and returns
// plain data, so a case can run in a browser and be judged in Node. `needs` names what the client
// itself must be able to do; a client without it fails the case against the real server too.
import { BYTES, TEXT } from './backend.js'

const uniqueId = () => Math.random().toString(36).slice(2)
const decode = (chunk) => new TextDecoder().decode(chunk)
const bytesOf = async (response) => [...new Uint8Array(await response.arrayBuffer())]
const json = async (pending) => (await pending).json()
const text = async (pending) => (await pending).text()
const outcome = (promise) =>
  promise.then(
    () => 'fulfilled',
    () => 'rejected',
  )

const echoed = (fields) => ({ path: '/contract/echo', type: null, tag: null, body: '', ...fields })
const plainText = { 'content-type': 'text/x-plain' }

export const cases = [
  {
    name: 'non-ASCII text',
    async run(fetch, base) {
      const response = await fetch(`${base}/text`)
      return [response.status, response.headers.get('content-type'), await response.text()]
    },
    expected: [200, 'text/plain; charset=utf-8', TEXT],
  },
  {
    name: 'an error status with its own reason and a body',
    needs: 'reason-phrases',
    async run(fetch, base) {
      const response = await fetch(`${base}/teapot`)
      return [response.status, response.statusText, await response.text()]
    },
    expected: [418, 'Tipped Over', 'short and stout'],
  },
  ...[204, 304, 500].map((code) => ({
    name: `${code} with no body`,
    async run(fetch, base) {
      const response = await fetch(`${base}/status?code=${code}`)
      return [response.status, await response.text()]
    },
    expected: [code, ''],
  })),
  {
    name: 'HEAD gives the headers and no body',
    async run(fetch, base) {
      const response = await fetch(`${base}/bytes`, { method: 'HEAD' })
      return [response.status, response.headers.get('content-length'), await response.text()]
    },
    expected: [200, '256', ''],
  },
  {
    name: 'repeated headers are joined',
    run: async (fetch, base) => (await fetch(`${base}/repeated-headers`)).headers.get('x-tag'),
    expected: 'one, two',
  },
  {
    name: 'each Set-Cookie stays its own header',
    needs: 'set-cookie',
    run: async (fetch, base) => (await fetch(`${base}/repeated-headers`)).headers.getSetCookie(),
    expected: ['a=1; Path=/nowhere; Expires=Wed, 21 Oct 2099 07:28:00 GMT', 'b=2; Path=/nowhere'],
  },
  {
    name: 'a binary response',
    run: async (fetch, base) => bytesOf(await fetch(`${base}/bytes`)),
    expected: [...BYTES],
  },
  {
    name: 'a binary request',
    run: async (fetch, base) =>
      bytesOf(await fetch(`${base}/echo-bytes`, { method: 'PUT', body: BYTES })),
    expected: [...BYTES],
  },
  {
    name: 'bodies larger than any buffer, both ways',
    async run(fetch, base) {
      const body = new Uint8Array(await (await fetch(`${base}/large`)).arrayBuffer())
      const response = await fetch(`${base}/echo-bytes`, { method: 'POST', body })
      const returned = new Uint8Array(await response.arrayBuffer())
      return [returned.length, returned.every((byte) => byte === 7)]
    },
    expected: [3_000_000, true],
  },
  ...['POST', 'PUT', 'PATCH', 'DELETE'].map((method) => ({
    name: `${method} with headers and a non-ASCII body`,
    run: (fetch, base) =>
      json(fetch(`${base}/echo`, { method, headers: { ...plainText, 'x-tag': 'a' }, body: TEXT })),
    expected: echoed({ method, type: 'text/x-plain', tag: 'a', body: TEXT }),
  })),
  {
    name: 'a non-ASCII path and query, and no fragment',
    run: (fetch, base) => json(fetch(`${base}/echo/café?q=世&x=a%2Fb#top`)),
    expected: echoed({ method: 'GET', path: '/contract/echo/caf%C3%A9?q=%E4%B8%96&x=a%2Fb' }),
  },
  {
    name: 'a multipart form with a file',
    run(fetch, base) {
      const body = new FormData()
      body.append('title', TEXT)
      body.append('file', new File([BYTES], 'résumé.bin', { type: 'application/x-test' }))
      return json(fetch(`${base}/echo-form`, { method: 'POST', body }))
    },
    expected: [
      ['title', TEXT],
      ['file', { name: 'résumé.bin', type: 'application/x-test', bytes: [...BYTES] }],
    ],
  },
  {
    name: 'a URL-encoded form',
    run: (fetch, base) =>
      json(fetch(`${base}/echo-form`, { method: 'POST', body: new URLSearchParams({ q: TEXT }) })),
    expected: [['q', TEXT]],
  },
  ...[301, 302, 303, 307, 308].map((code) => ({
    name: `a POST redirected with ${code}`,
    needs: 'redirects',
    async run(fetch, base) {
      const init = { method: 'POST', headers: plainText, body: 'sent' }
      const response = await fetch(`${base}/redirect?code=${code}`, init)
      return [response.url === `${base}/echo`, await response.json()]
    },
    expected: [
      true,
      echoed(
        code < 307 ? { method: 'GET' } : { method: 'POST', type: 'text/x-plain', body: 'sent' },
      ),
    ],
  })),
  {
    name: 'a redirect loop fails',
    needs: 'redirects',
    run: (fetch, base) => outcome(fetch(`${base}/loop`)),
    expected: 'rejected',
  },
  {
    name: 'a redirect that is not followed',
    needs: 'manual-redirects',
    async run(fetch, base) {
      const response = await fetch(`${base}/redirect?code=302`, { redirect: 'manual' })
      await response.text()
      return [response.status, response.headers.get('location')]
    },
    expected: [302, 'echo'],
  },
  ...['gzip', 'deflate'].map((format) => ({
    name: `a ${format} body is decoded`,
    needs: 'decompression',
    run: (fetch, base) => text(fetch(`${base}/compressed?as=${format}`)),
    expected: TEXT,
  })),
  {
    name: 'a network error',
    run: (fetch, base) => outcome(fetch(`${base}/network-error`)),
    expected: 'rejected',
  },
  {
    name: 'a stream arrives chunk by chunk',
    needs: 'response-streams',
    async run(fetch, base) {
      const id = uniqueId()
      const reader = (await fetch(`${base}/stream?id=${id}`)).body.getReader()
      const first = decode((await reader.read()).value)
      await text(fetch(`${base}/open?id=${id}-go`))
      return [first, decode((await reader.read()).value), (await reader.read()).done]
    },
    expected: ['first', 'second', true],
  },
  {
    name: 'a stream that breaks fails the read',
    needs: 'response-streams',
    async run(fetch, base) {
      const id = uniqueId()
      const reader = (await fetch(`${base}/stream?id=${id}`)).body.getReader()
      const first = decode((await reader.read()).value)
      const rest = outcome(reader.read())
      await text(fetch(`${base}/open?id=${id}-break`))
      return [first, await rest]
    },
    expected: ['first', 'rejected'],
  },
  {
    name: 'a streamed upload arrives chunk by chunk',
    needs: 'request-streams',
    run(fetch, base) {
      const id = uniqueId()
      const body = new ReadableStream({
        start: (controller) => controller.enqueue(new TextEncoder().encode('first ')),
        async pull(controller) {
          await text(fetch(`${base}/wait?id=${id}-receiving`))
          controller.enqueue(new TextEncoder().encode('second'))
          controller.close()
        },
      })
      return text(fetch(`${base}/upload?id=${id}`, { method: 'POST', body, duplex: 'half' }))
    },
    expected: 'first second',
  },
  {
    name: 'an abort before the response reaches request.signal',
    async run(fetch, base) {
      const id = uniqueId()
      const aborter = new AbortController()
      const pending = outcome(fetch(`${base}/hang?id=${id}`, { signal: aborter.signal }))
      await text(fetch(`${base}/wait?id=${id}-arrived`))
      aborter.abort()
      return [await pending, await text(fetch(`${base}/wait?id=${id}-aborted`))]
    },
    expected: ['rejected', 'open'],
  },
  {
    name: 'an abort during the response cancels its stream',
    needs: 'response-streams',
    async run(fetch, base) {
      const id = uniqueId()
      const aborter = new AbortController()
      const response = await fetch(`${base}/stream?id=${id}`, { signal: aborter.signal })
      const reader = response.body.getReader()
      await reader.read()
      const rest = outcome(reader.read())
      aborter.abort()
      return [await rest, await text(fetch(`${base}/wait?id=${id}-cancelled`))]
    },
    expected: ['rejected', 'open'],
  },
]

/** The cases for a client, given the names of what it cannot do. */
export function casesWithout(...lacking) {
  return cases.filter(({ needs }) => !lacking.includes(needs))
}
