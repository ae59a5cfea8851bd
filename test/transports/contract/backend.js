// The back end of the contract suite. It runs unchanged behind a real server and as a handler,
// in Node and in browsers, so it uses web standards only.

export const TEXT = 'Grüße, 世界 🌍'
export const BYTES = Uint8Array.from({ length: 256 }, (_, value) => value)

const encode = (text) => new TextEncoder().encode(text)

/** Named one-time signals, which let a case and the back end wait for each other over HTTP. */
const latches = new Map()

function latch(name) {
  if (!latches.has(name)) {
    let open
    latches.set(name, { opened: new Promise((resolve) => (open = resolve)), open })
  }
  return latches.get(name)
}

async function compress(format) {
  const stream = new Response(TEXT).body.pipeThrough(new CompressionStream(format))
  return new Response(stream).arrayBuffer()
}

async function describePart([name, value]) {
  if (typeof value === 'string') return [name, value]
  const bytes = [...new Uint8Array(await value.arrayBuffer())]
  return [name, { name: value.name, type: value.type, bytes }]
}

const routes = {
  text: () => new Response(TEXT, { headers: { 'content-type': 'text/plain; charset=utf-8' } }),
  bytes: () => new Response(BYTES, { headers: { 'content-length': '256' } }),
  large: () => new Response(new Uint8Array(3_000_000).fill(7)),
  status: ({ query }) => new Response(null, { status: Number(query.get('code')) }),
  teapot: () => new Response('short and stout', { status: 418, statusText: 'Tipped Over' }),
  'network-error': () => Response.error(),

  'repeated-headers': () =>
    new Response('ok', {
      headers: [
        ['x-tag', 'one'],
        ['x-tag', 'two'],
        ['set-cookie', 'a=1; Path=/nowhere; Expires=Wed, 21 Oct 2099 07:28:00 GMT'],
        ['set-cookie', 'b=2; Path=/nowhere'],
      ],
    }),

  echo: async ({ request, url }) =>
    Response.json({
      method: request.method,
      path: url.pathname + url.search,
      type: request.headers.get('content-type'),
      tag: request.headers.get('x-tag'),
      body: await request.text(),
    }),
  'echo-bytes': async ({ request }) => new Response(await request.arrayBuffer()),
  'echo-form': async ({ request }) =>
    Response.json(await Promise.all([...(await request.formData())].map(describePart))),

  redirect: ({ query }) =>
    new Response(null, { status: Number(query.get('code')), headers: { location: 'echo' } }),
  loop: () => new Response(null, { status: 302, headers: { location: 'loop' } }),

  compressed: async ({ query }) =>
    new Response(await compress(query.get('as')), {
      headers: { 'content-encoding': query.get('as'), 'content-type': 'text/plain; charset=utf-8' },
    }),

  /** Sends one chunk, and the second only when told to. */
  stream: ({ id }) =>
    new Response(
      new ReadableStream({
        start(controller) {
          controller.enqueue(encode('first'))
          latch(`${id}-go`).opened.then(() => {
            controller.enqueue(encode('second'))
            controller.close()
          })
          latch(`${id}-break`).opened.then(() => controller.error(new Error('broken')))
        },
        cancel: () => latch(`${id}-cancelled`).open(),
      }),
      // A declared type keeps browsers from holding chunks back to sniff one.
      { headers: { 'content-type': 'text/event-stream' } },
    ),

  /** Answers only once the client has given up. */
  hang: ({ request, id }) =>
    new Promise((resolve) => {
      request.signal.addEventListener('abort', () => {
        latch(`${id}-aborted`).open()
        resolve(new Response('too late'))
      })
      latch(`${id}-arrived`).open()
    }),

  /** Says when the first chunk of the body has come, before the rest is sent. */
  upload: async ({ request, id }) => {
    let text = ''
    const reader = request.body.getReader()
    for (let step = await reader.read(); !step.done; step = await reader.read()) {
      text += new TextDecoder().decode(step.value)
      latch(`${id}-receiving`).open()
    }
    return new Response(text)
  },

  open: ({ id }) => (latch(id).open(), new Response('open')),
  wait: ({ id }) => latch(id).opened.then(() => new Response('open')),
}

/** Answers `/contract/<route>`. */
export function backend(request) {
  const url = new URL(request.url)
  const route = routes[url.pathname.split('/')[2]]
  const query = url.searchParams
  return (
    route?.({ request, url, query, id: query.get('id') }) ?? new Response(null, { status: 404 })
  )
}
