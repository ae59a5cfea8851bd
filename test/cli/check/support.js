import assert from 'node:assert/strict'
import { once } from 'node:events'
import { createServer } from 'node:http'
import { standin, writeFiles } from '../../support/command.js'
import { scratchFolder } from '../../support/scratch-folder.js'
import { handlersFile } from '../../support/serve.js'

export const API = 'https://api.test'

/** The text of a handler that answers with JSON. */
export const json = (path, body, init = {}, method = 'get') =>
  `http.${method}('${path.startsWith('/') ? API + path : path}', () => HttpResponse.json(${JSON.stringify(body)}, ${JSON.stringify(init)}))`

/** The first handler is on line 4. */
export const mocksFile = (handlers) => handlersFile(`\n${handlers.join(',\n')}\n`)

export function entry(
  url,
  body,
  { method = 'GET', status = 200, type = 'application/json', sent, headers = [] } = {},
) {
  return {
    request: {
      method,
      url: url.startsWith('/') ? API + url : url,
      headers,
      ...(sent && { postData: { mimeType: 'application/json', text: JSON.stringify(sent) } }),
    },
    response: {
      status,
      content: { mimeType: type, text: typeof body === 'string' ? body : JSON.stringify(body) },
    },
  }
}

export const har = (...entries) => ({ log: { entries: entries.flat() } })

export const run = (t, files, ...args) =>
  standin(['check', ...args], writeFiles(scratchFolder(t), files))

/** Gives the findings of each handler as lines, such as `error type /id`. */
export async function findings(t, files, against, ...flags) {
  const result = await run(
    t,
    files,
    Object.keys(files)[0],
    '--against',
    against,
    '--json',
    ...flags,
  )
  assert.ok(result.stdout, result.stderr)
  const report = JSON.parse(result.stdout)
  assert.equal(result.code, report.ok ? 0 : 1)
  const lineOf = ({ level, kind, pointer, message }) =>
    level === 'not-compared'
      ? `skip ${pointer ?? message}`
      : `${level} ${kind} ${pointer ?? ''}`.trim()
  return { ...result, report, lines: report.handlers.map((it) => it.findings.map(lineOf)) }
}

/** A real server. A route is a body, or a function that answers. */
export async function origin(t, routes) {
  const seen = []
  const server = createServer((request, response) => {
    seen.push({
      line: `${request.method} ${request.url}`,
      headers: request.headers,
      at: performance.now(),
    })
    const route = routes[request.url]
    if (typeof route === 'function') return route(response, request)
    response.writeHead(route ? 200 : 404, { 'content-type': 'application/json' })
    response.end(JSON.stringify(route ?? {}))
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const close = () =>
    new Promise((resolve) => (server.close(resolve), server.closeAllConnections()))
  t.after(close)
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    seen,
    close,
    lines: () => seen.map((it) => it.line),
  }
}
