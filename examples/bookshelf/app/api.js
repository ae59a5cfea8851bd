/** The app's client. It is plain `fetch`, and does not know that it is mocked. */
export function createApi(origin) {
  const books = `${origin}/api/books`

  async function send(method, url, data) {
    const json = data && {
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(data),
    }
    const response = await fetch(url, { method, ...json }).catch((cause) => {
      throw new Error('The library cannot be reached.', { cause })
    })
    if (!response.ok) throw new Error((await response.json()).message)
    return response.status === 204 ? undefined : response.json()
  }

  return {
    list: (shelf) => send('GET', shelf ? `${books}?${new URLSearchParams({ shelf })}` : books),
    add: (book) => send('POST', books, book),
    move: (id, shelf) => send('PATCH', `${books}/${id}`, { shelf }),
    remove: (id) => send('DELETE', `${books}/${id}`),
    coverUrl: (id) => `${books}/${id}/cover`,
  }
}
