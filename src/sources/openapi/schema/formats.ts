import * as formats from '@hyperjump/json-schema-formats'

const BASE64 = /^[A-Za-z\d+/]*={0,2}$/

const TESTS: Readonly<Record<string, (text: string) => boolean>> = {
  byte: (text) => text.length % 4 === 0 && BASE64.test(text),
  date: formats.isDate,
  'date-time': formats.isDateTime,
  duration: formats.isDuration,
  email: formats.isEmail,
  hostname: formats.isHostname,
  ipv4: formats.isIPv4,
  ipv6: formats.isIPv6,
  'json-pointer': formats.isJsonPointer,
  regex: formats.isRegex,
  time: formats.isTime,
  uri: isUri,
  'uri-reference': isUriReference,
  'uri-template': formats.isUriTemplate,
  url: isUri,
  uuid: formats.isUuid,
}

/** An unknown format asks nothing. */
export function hasFormat(format: string, text: string): boolean {
  return !Object.hasOwn(TESTS, format) || TESTS[format]!(text)
}

// The library's tests of these need `TextDecoder` as they load, which Jest's jsdom lacks.
function isUri(text: string): boolean {
  return /^[a-z][a-z\d+.-]*:./i.test(text) && isUriReference(text)
}

function isUriReference(text: string): boolean {
  // Brackets are for an IPv6 host alone.
  const rest = text.replace(/^([^/?#]*\/\/[^/?#[]*)\[[\da-f:.]+\]/i, '$1')
  const hasStrayCharacter = /[^\w.~!$&'()*+,;=:@/?#%-]|%(?![\da-f]{2})/i.test(rest)
  return !hasStrayCharacter && rest.indexOf('#') === rest.lastIndexOf('#')
}
