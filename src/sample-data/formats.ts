import { unixTime } from './moments.ts'
import type { Random } from './random.ts'
import { digits, hex, noun, sentence, slug, token, username, type Sampler } from './vocabulary.ts'

/** `words` are those of the value's name. */
export type NamedSampler<Value = string> = (random: Random, words?: string) => Value

const moment: NamedSampler<Date> = (random, words) => new Date(unixTime(random, words) * 1000)
const dateTime: NamedSampler = (random, words) =>
  moment(random, words).toISOString().replace('.000', '')
const httpDate: NamedSampler = (random, words) => moment(random, words).toUTCString()
const mailDate: NamedSampler = (random, words) => httpDate(random, words).replace('GMT', '+0000')
// Hosts and addresses are from reserved ranges, so that an app which follows one reaches nobody.
const hostname: Sampler = (random) => `${noun(random)}.example.test`
const url: Sampler = (random) => `https://example.test/${slug(random)}`
const email: Sampler = (random) => `${username(random)}@example.test`
const ipv4: Sampler = (random) => `192.0.2.${random.integer(1, 254)}`
const wholeNumber: Sampler = (random) => digits(random, 6)
const decimal: Sampler = (random) => (random.integer(100, 99_999) / 100).toFixed(2)
const base64: Sampler = (random) => btoa(token(random, 12))

function uuid(random: Random): string {
  const [version, variant] = [`4${hex(random, 3)}`, random.pick('89ab') + hex(random, 3)]
  return [hex(random, 8), hex(random, 4), version, variant, hex(random, 12)].join('-')
}

/** By name in lower case, with nothing between its words. */
const FORMATS: Readonly<Record<string, NamedSampler>> = {
  datetime: dateTime,
  isodatetime: dateTime,
  googledatetime: dateTime,
  timestamp: dateTime,
  datetimelocal: (random, words) => dateTime(random, words).slice(0, -1),
  date: (random, words) => dateTime(random, words).slice(0, 10),
  time: (random, words) => dateTime(random, words).slice(11),
  isotime: (random, words) => dateTime(random, words).slice(11),
  httpdate: httpDate,
  datetimerfc1123: httpDate,
  datetimerfc7231: httpDate,
  datetimerfc2822: mailDate,
  rfc2822: mailDate,
  rfc3339: dateTime,
  iso8601: dateTime,
  datetimerfc3339: dateTime,
  datetimeoffset: dateTime,
  unixtime: (random, words) => String(unixTime(random, words)),
  duration: (random) => `PT${random.integer(1, 59)}M`,
  email,
  emailaddress: email,
  idnemail: email,
  hostname,
  idnhostname: hostname,
  ip: ipv4,
  ipv4,
  ipv6: (random) => `2001:db8::${digits(random, 4)}`,
  uri: url,
  url,
  iri: url,
  urireference: url,
  irireference: url,
  uritemplate: (random) => `${url(random)}/{id}`,
  uuid,
  guid: uuid,
  jsonpointer: (random) => `/${noun(random)}`,
  jsonpointerurifragment: (random) => `#/${noun(random)}`,
  relativejsonpointer: (random) => `0/${noun(random)}`,
  regex: (random) => `^${noun(random)}$`,
  byte: base64,
  base64,
  base64url: base64,
  binary: sentence,
  password: (random) => token(random, 16),
  phone: (random) => `+120255501${digits(random, 2)}`,
  html: (random) => `<p>${sentence(random)}</p>`,
  int32: wholeNumber,
  int64: wholeNumber,
  uint32: wholeNumber,
  uint64: wholeNumber,
  bigint: wholeNumber,
  snowflake: (random) => digits(random, 18),
  decimal,
  double: decimal,
  float: decimal,
}

/** A string in a format such as `date-time` or `DateTime`. Undefined if the format is unknown. */
export function sampleFormat(random: Random, format: string, words?: string): string | undefined {
  const key = format.toLowerCase().replace(/[^a-z\d]/g, '')
  return Object.hasOwn(FORMATS, key) ? FORMATS[key]!(random, words) : undefined
}
