/**
 * Chromium shows a route a form without the content of any file that came from the disk. It does
 * show a file that is made of another, so forms are sent with those.
 */
export function exposeUploads(): void {
  const realFetch = globalThis.fetch
  const { send } = XMLHttpRequest.prototype

  function exposed<Body>(body: Body): Body | FormData {
    if (!(body instanceof FormData)) return body
    const form = new FormData()
    body.forEach((value, name) =>
      form.append(name, typeof value === 'string' ? value : new File([value], value.name, value)),
    )
    return form
  }

  XMLHttpRequest.prototype.send = function (body): void {
    send.call(this, exposed(body))
  }
  globalThis.Request = Request.prototype.constructor = new Proxy(Request, {
    construct: (target, [input, init], newTarget) =>
      Reflect.construct(target, [input, withExposedBody(init)], newTarget),
  })
  globalThis.fetch = function fetch(input, init) {
    return realFetch(input, withExposedBody(init))
  }

  function withExposedBody(init: RequestInit | undefined): RequestInit | undefined {
    return init?.body instanceof FormData ? { ...init, body: exposed(init.body) } : init
  }
}
