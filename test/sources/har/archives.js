export const API = 'https://api.test'

const pairs = (headers = {}) => Object.entries(headers).map(([name, value]) => ({ name, value }))

/** An entry from `'GET /path'`, the response's text, and whatever else differs from the usual. */
export function entry(line, text, { request, response, content, ...rest } = {}) {
  const [method, path] = line.split(' ')
  return {
    startedDateTime: '2020-01-01T00:00:00.000Z',
    time: 1,
    request: { method, url: new URL(path, API).href, ...request, headers: pairs(request?.headers) },
    response: {
      status: 200,
      ...response,
      headers: pairs(response?.headers),
      content: { mimeType: 'text/plain', text, ...content },
    },
    ...rest,
  }
}

export const posted = (mimeType, text) => ({ request: { postData: { mimeType, text } } })

export const archive = (...entries) => ({ log: { version: '1.2', entries } })

export const textAt = async (path, init) => (await fetch(new URL(path, API), init)).text()

export const post = (body, headers) => ({ method: 'POST', body, headers })

export const MISS = 'ERR_STANDIN_REPLAY_MISS'
