// The headers of a forced answer, other than its content type.

export type HeaderLine = readonly [name: string, value: string]

/** Says what is wrong with a header and how to mend it, if anything is. */
export function problemOfHeader([name, value]: HeaderLine): string | undefined {
  if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name)) {
    return `"${name}" is not a header name. Use letters, digits and dashes, as in Retry-After.`
  }
  if (/^content-type$/i.test(name)) return `Set ${name} in the field "Content type".`
  if (/^(content-(length|encoding)|transfer-encoding)$/i.test(name)) {
    return `Remove ${name}: the body is sent as it is typed, so this header would be untrue.`
  }
  if (/^[\t -~]*$/.test(value)) return undefined
  return `The value of ${name} must be one line of ASCII. Percent-encode other characters.`
}

export function writeHeaderLines(headers: readonly HeaderLine[] = []): string {
  return headers.map(([name, value]) => `${name}: ${value}`).join('\n')
}

/** Only takes the lines apart. The names and values are checked with the rest of the answer. */
export function splitHeaderLines(text: string): HeaderLine[] {
  return text
    .split('\n')
    .filter((line) => line.trim())
    .map((line) => {
      const colon = line.indexOf(':')
      if (colon === -1) {
        throw new Error(`The header "${line.trim()}" has no colon. Write it as Name: value.`)
      }
      return [line.slice(0, colon).trim(), line.slice(colon + 1).trim()]
    })
}
