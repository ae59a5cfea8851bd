/** As much of `fetch` as the contract cases use, over `XMLHttpRequest`. */
export function xhrFetch(url, { method = 'GET', headers = {}, body, signal } = {}) {
  const xhr = new XMLHttpRequest()
  // Only text can be read while it arrives.
  const isStream = url.includes('/stream')
  xhr.open(method, url)
  if (!isStream) xhr.responseType = 'arraybuffer'
  for (const [name, value] of Object.entries(headers)) xhr.setRequestHeader(name, value)
  signal?.addEventListener('abort', () => xhr.abort())

  return new Promise((resolve, reject) => {
    let controller
    let offset = 0
    const stream = new ReadableStream({ start: (given) => void (controller = given) })
    const text = async () => new TextDecoder().decode(xhr.response ?? undefined)
    const deliver = () =>
      resolve({
        status: xhr.status,
        statusText: xhr.statusText,
        url: xhr.responseURL,
        headers: { get: (name) => xhr.getResponseHeader(name) },
        body: stream,
        arrayBuffer: async () => xhr.response,
        text,
        json: async () => JSON.parse(await text()),
      })
    xhr.onprogress = () => {
      if (!isStream || xhr.responseText.length === offset) return
      controller.enqueue(new TextEncoder().encode(xhr.responseText.slice(offset)))
      offset = xhr.responseText.length
      deliver()
    }
    xhr.onload = () => (controller.close(), deliver())
    xhr.onerror = xhr.onabort = ({ type }) => {
      controller.error(new Error(type))
      reject(new Error(type))
    }
    xhr.send(body)
  })
}
