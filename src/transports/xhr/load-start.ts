// A caller gets `loadstart` while it calls `send()`, long before the verdict. If the request then
// goes out, the native `send()` fires a second one, which must reach nobody.

const guarded = new WeakSet<object>()
const muted = new WeakSet<object>()

/** Call it before a listener is added: Chromium calls an XHR's listeners strictly in order. */
export function guardLoadStart(xhr: XMLHttpRequest): void {
  if (guarded.has(xhr)) return
  guarded.add(xhr)
  const { onloadstart } = xhr
  xhr.onloadstart = null
  xhr.addEventListener(
    'loadstart',
    (event) => muted.has(xhr) && event.stopImmediatePropagation(),
    true,
  )
  xhr.onloadstart = onloadstart
}

export function withoutLoadStart(xhr: XMLHttpRequest, send: () => void): void {
  muted.add(xhr)
  try {
    send()
  } finally {
    muted.delete(xhr)
  }
}
