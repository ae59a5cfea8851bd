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
  uri: formats.isUri,
  'uri-reference': formats.isUriReference,
  'uri-template': formats.isUriTemplate,
  url: formats.isUri,
  uuid: formats.isUuid,
}

/** An unknown format asks nothing. */
export function hasFormat(format: string, text: string): boolean {
  return !Object.hasOwn(TESTS, format) || TESTS[format]!(text)
}
