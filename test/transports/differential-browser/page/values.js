/** The values that draws name. */
export const BODIES = {
  text: () => 'Zoë',
  empty: () => '',
  bytes: () => new Uint8Array([0, 200, 255]).buffer,
  view: () => new DataView(new Uint8Array([1, 2, 3, 4]).buffer, 1, 2),
  blob: () => new Blob(['blob'], { type: 'text/x-blob' }),
  search: () => new URLSearchParams({ a: 'é b' }),
  object: () => ({ toString: () => 'an object' }),
  number: () => 0,
  form() {
    const form = new FormData()
    form.append('a', 'é')
    form.append('file', new File(['content'], 'a.txt'))
    return form
  },
}

export const latin1 = (bytes) => Array.from(bytes, (byte) => String.fromCharCode(byte)).join('')

export const bytesOf = (base64) => Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))

/** A value in a form that can leave the page, and is short enough to read in a failure. */
export async function describe(value) {
  if (value instanceof Error) return `${value.constructor.name} ${value.name}`
  if (value instanceof Blob) return ['Blob', value.type, await describe(await value.bytes())]
  if (value instanceof ArrayBuffer) return ['ArrayBuffer', await describe(new Uint8Array(value))]
  if (value instanceof Uint8Array) return describe(latin1(value))
  if (value instanceof FormData) return describe(JSON.stringify([...value]))
  if (value instanceof Document) return ['Document', value.documentElement.outerHTML]
  if (typeof value !== 'string' || value.length < 200) return value
  return `${value.length} characters, from ${value.slice(0, 20)} to ${value.slice(-20)}`
}

/** What a function gives or throws. */
export async function outcomeOf(act) {
  try {
    return await describe(await act())
  } catch (error) {
    return { threw: await describe(error) }
  }
}

/** Without the headers that belong to a connection, which a mock does not have. */
export const messageHeaders = (lines) =>
  lines.filter(([name]) => !/^(connection|keep-alive|transfer-encoding)$/.test(name))
