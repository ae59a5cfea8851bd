export const ENDPOINT = 'http://api.test/graphql'

export const post = (body, url = ENDPOINT, headers = {}) =>
  fetch(url, {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...headers },
    body: JSON.stringify(body),
  })

/** The body of the answer, or `'refused'`. */
export const bodyOf = (responding) =>
  responding.then(
    (response) => response.json(),
    () => 'refused',
  )

/** The `data` that a query gets, or `'refused'`. */
export async function ask(query, fields, url) {
  const body = await bodyOf(post({ query, ...fields }, url))
  return body.data ?? body
}

export function upload(operations, map, files, url = ENDPOINT) {
  const body = new FormData()
  body.set('operations', JSON.stringify(operations))
  body.set('map', JSON.stringify(map))
  for (const [field, text] of Object.entries(files)) {
    body.set(field, new File([text], `${text}.txt`))
  }
  return fetch(url, { method: 'POST', body })
}

export const says = (data) => () => Response.json({ data })

export const echo = ({ query, operationName, operationType, variables }) =>
  Response.json({ data: { query, operationName, operationType, variables } })
