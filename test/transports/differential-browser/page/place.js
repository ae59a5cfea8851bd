/** A run's requests go to `/run/<id>/<how many redirects have been followed>`. */
export function placeOf(url) {
  const [, id, hop] = /\/run\/([^/]+)\/(\d+)/.exec(url)
  return { id, hop: Number(hop) }
}

export const COMMON_HEADERS = [
  ['cache-control', 'no-store'],
  // Or Chromium keeps the start of a body from an XHR, to guess its type.
  ['x-content-type-options', 'nosniff'],
  ...['allow-origin', 'allow-headers', 'allow-methods', 'expose-headers'].map((name) => [
    `access-control-${name}`,
    '*',
  ]),
]
