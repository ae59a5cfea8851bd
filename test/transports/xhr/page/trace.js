const PROGRESS_EVENTS = ['loadstart', 'progress', 'load', 'error', 'abort', 'timeout', 'loadend']

export const next = (target, type) =>
  new Promise((resolve) => target.addEventListener(type, resolve, { once: true }))

/** Sends a request and gives the XHR once it has ended. */
export async function send(method, url, { body, headers = [], ...properties } = {}) {
  const xhr = new XMLHttpRequest()
  xhr.open(method, url)
  Object.assign(xhr, properties)
  for (const [name, value] of headers) xhr.setRequestHeader(name, value)
  const ended = next(xhr, 'loadend')
  xhr.send(body)
  await ended
  return xhr
}

/** The name of the error that `act` throws, or else what it returns. */
export function attempt(act) {
  try {
    return act()
  } catch (error) {
    return error.name
  }
}

/** An XHR, and the log of everything that its listeners see. */
export function traced({ upload = false } = {}) {
  const xhr = new XMLHttpRequest()
  const log = []
  const note = (line) => {
    // How a body is cut into chunks is up to the network, so only the last one is kept.
    if (line.startsWith('readystatechange 3') && log.at(-2) === line) log.splice(-2)
    if (line.startsWith('upload progress') && log.at(-1).startsWith('upload progress')) log.pop()
    log.push(line)
  }
  const amount = ({ loaded, total, lengthComputable }) =>
    `${loaded} of ${lengthComputable ? total : 'unknown'}`
  xhr.onloadstart = () => note('onloadstart')
  xhr.addEventListener('readystatechange', () =>
    note(`readystatechange ${xhr.readyState}, status ${xhr.status}`),
  )
  for (const type of PROGRESS_EVENTS) {
    // Engines disagree on the amounts of a request that failed.
    xhr.addEventListener(type, (event) => note(xhr.status ? `${type} ${amount(event)}` : type))
    // Against the standard, Chromium reports a failed upload even where there was no body.
    if (upload)
      xhr.upload.addEventListener(type, (event) => note(`upload ${type} ${amount(event)}`))
  }
  return { xhr, log }
}
