/** msw 2: drops the query and fragment, unless the path ends in `?` and so in an optional part. */
export function cleanUrl(path: string): string {
  return path.endsWith('?') ? path : path.replace(/[?#].*/s, '')
}

/** msw 3: drops the query and fragment, and keeps the `?` of each optional parameter. */
export function getCleanUrlString(url: string): string {
  return /^(?::[a-z_]\w*\?(?=[/#]|$)|[^?#])*/i.exec(url)![0]
}
