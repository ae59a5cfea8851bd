// The rows of docs/fidelity.md that the draws run into. Each takes out only what it names.

const without = (pattern) => (lines) => lines.filter(([name]) => !pattern.test(name))

function withoutRequestHeaders(result, pattern) {
  for (const request of result.requests) request.headers = without(pattern)(request.headers)
}

export function withoutKnownDifferences(given, { client, draw, transport, mode }) {
  const result = structuredClone(given)
  const { seen } = result
  if (client === 'WebSocket') return result

  if (transport === 'worker') {
    // Chromium garbles header values outside ASCII on their way into a worker, and out of it.
    withoutRequestHeaders(result, /^x-latin$/)
    const head = seen.response?.headers ? seen.response : seen
    for (const each of [head, seen.read?.[0]]) {
      if (each?.headers) each.headers = without(/^x-latin$/)(each.headers)
    }
    // A request has to be copied to be abortable, and a script may not copy these.
    const isAbortable =
      client === 'XHR' || /Request/.test(draw.input) || draw.reading.startsWith('abort')
    if (isAbortable) withoutRequestHeaders(result, /^sec-ch-ua/)
  }
  // With no standin too, it is a race whether the head is announced before such a body fails.
  if (draw.answer.encoding === 'not gzip')
    seen.events &&= seen.events.filter((line) => !line.includes('state 2'))
  // Chromium gives scripts no decoder for these.
  if (mode === 'mocked' && ['brotli', 'zstd'].includes(draw.answer.encoding)) {
    for (const name of client === 'XHR'
      ? ['response', 'responseText', 'responseXML', 'events']
      : ['read']) {
      delete seen[name]
    }
  }
  return result
}
