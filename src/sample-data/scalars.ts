import { sampleFormat, type NamedSampler } from './formats.ts'
import { unixTime } from './moments.ts'
import type { Random } from './random.ts'
import * as words from './vocabulary.ts'
import { oneOf, type Sampler } from './vocabulary.ts'

/** What is known about the place of a value. */
export interface Hints {
  /** The property, field or parameter, in any style: `createdAt`, `created_at`, `Created-At`. */
  readonly name?: string | undefined
  /** What has that property, such as `User`. It tells a person's name from a product's. */
  readonly owner?: string | undefined
  /** A JSON Schema format or the name of a custom scalar. It counts for more than the name. */
  readonly format?: string | undefined
  /** The same for all properties of one object, so that its names and email are one person's. */
  readonly shared?: Random | undefined
}

/** Each is tried against the last words of a name, and the first that fits is used. */
type Rules<Value> = ReadonlyArray<readonly [endings: string, sample: NamedSampler<Value>]>

const PERSON = /(^| )(user|person|author|customer|member|owner|contact|employee|actor|profile)s?$/
const ADDRESS = /(^| )(address(es)?|location|shipping|billing)$/

/** Names of moments that end in no word such as `at` or `date`. */
const MOMENTS =
  '(date|datetime|timestamp) (of )?(\\w+ed|sent|paid|due|from|to|start|end)|last (login|seen|used|active|activity|accessed)|expiry|expiration|datetime'

const format =
  (name: string): NamedSampler =>
  (random, spaced) =>
    sampleFormat(random, name, spaced)!
const fullName: Sampler = (random) => `${words.givenName(random)} ${words.familyName(random)}`
const between =
  (min: number, max: number, decimals: number = 0): Sampler<number> =>
  (random) =>
    random.integer(min * 10 ** decimals, max * 10 ** decimals) / 10 ** decimals

const stringRules = (): Rules<string> => [
  ['uuid|guid|uid', format('uuid')],
  ['id|key|sid|cursor|etag', (random) => words.token(random, 12)],
  ['e ?mail|email address', format('email')],
  [
    'url|uri|href|link|website|homepage|avatar|image|photo|picture|thumbnail|icon|logo',
    format('url'),
  ],
  ['at|time|timestamp|created|updated|modified|expires|since|until', format('date-time')],
  [MOMENTS, format('date-time')],
  ['date|day|birth ?(day|date)?|born|of birth|dob|deadline|on', format('date')],
  ['(first|given) ?name', words.givenName],
  ['(last|family|sur) ?name', words.familyName],
  ['user ?name|login|handle|nick ?name', words.username],
  ['(full|display|author|customer|contact|owner) name|author|owner', fullName],
  ['file ?name|file', (random) => `${words.slug(random)}.pdf`],
  ['host ?name|host|domain', format('hostname')],
  ['ip|ip address', format('ipv4')],
  ['phone|mobile|fax|(phone|mobile) number', format('phone')],
  ['company|organi[sz]ation', (random) => `${words.title(random)} Ltd`],
  ['address|street|line ?\\d', (random) => `${random.integer(1, 200)} ${words.title(random)} Road`],
  ['city|town', oneOf('Austin, Berlin, Lagos, Lisbon, Melbourne, Osaka, Oslo, Toronto')],
  ['country code', oneOf('AU, BR, CA, DE, FR, JP, NG, US')],
  ['country', oneOf('Australia, Brazil, Canada, France, Germany, Japan, Nigeria, Norway')],
  ['zip|(zip|post|postal) ?code', (random) => words.digits(random, 5)],
  ['currency|currency code', oneOf('EUR, GBP, JPY, USD')],
  ['locale', oneOf('de-DE, en-GB, en-US, fr-FR, ja-JP')],
  ['language|lang|language code', oneOf('de, en, es, fr, ja')],
  ['time ?zone', oneOf('America/New_York, Asia/Tokyo, Europe/Berlin, UTC')],
  ['colou?r', (random) => `#${words.hex(random, 6)}`],
  ['(mime|content|media) ?type', oneOf('application/json, application/pdf, image/png')],
  ['version', (random) => [1, 0, 0].map((min) => random.integer(min, 9)).join('.')],
  ['sha|sha ?1|hash|checksum|digest|oid', (random) => words.hex(random, 40)],
  ['token|secret|password|signature', (random) => words.token(random, 32)],
  ['price|amount|total|balance|cost', format('decimal')],
  ['number', (random) => words.digits(random, 8)],
  ['code|sku|reference', (random) => words.token(random, 8).toUpperCase()],
  ['path', (random) => `/${words.noun(random)}/${words.slug(random)}`],
  ['gender', oneOf('female, male, other')],
  ['role', oneOf('admin, editor, member, viewer')],
  ['token type', () => 'Bearer'],
  ['status|state', oneOf('active, completed, pending')],
  ['type|kind|category|tag', words.noun],
  ['name|title|label|subject', words.title],
  ['description|summary|message|text|body|content|comment|note|bio|reason|detail', words.sentence],
]

const numberRules = (): Rules<number> => [
  ['id', between(1, 99_999)],
  ['expires in|ttl', () => 3600],
  ['(response|elapsed|load|processing|wait) time', between(1, 999)],
  ['at|time|timestamp|date|created|updated|modified|expires|exp', unixTime],
  [MOMENTS, unixTime],
  ['price|amount|balance|cost|fee|tax', between(1, 500, 2)],
  ['lat|latitude', between(-90, 90, 4)],
  ['lng|lon|longitude', between(-180, 180, 4)],
  ['age', between(18, 80)],
  ['year', between(1990, 2025)],
  ['month', between(1, 12)],
  ['day', between(1, 28)],
  ['port', between(1024, 9999)],
  ['rating|stars', between(1, 5, 1)],
  ['ratio|rate|probability', between(0, 1, 2)],
  ['width|height|size|bytes', between(16, 2048)],
  ['quantity|page|version|priority|level|rank|position|index', between(1, 9)],
  ['count|total|limit|offset|percent|percentage', between(1, 100)],
]

const stringSampler = /* @__PURE__ */ finder(stringRules)
const numberSampler = /* @__PURE__ */ finder(numberRules)

export function sampleString(random: Random, hints: Hints = {}): string {
  const spaced = wordsOf(hints.name ?? '')
  const owner = wordsOf(hints.owner ?? '')
  const name = spaced === 'name' && PERSON.test(owner) ? 'full name' : spaced
  const mayBePersonal = hints.shared && (hints.format ?? 'email') === 'email'
  const personal = mayBePersonal && personalDetail(hints.shared.branch('person'), name)
  const formatted = personal || (hints.format && sampleFormat(random, hints.format, spaced))
  if (formatted) return formatted
  if (name === 'state' && ADDRESS.test(owner)) return random.pick(['CA', 'NY', 'OR', 'TX', 'WA'])
  return (stringSampler(name) ?? words.slug)(random, spaced)
}

export function sampleNumber(random: Random, hints: Hints = {}): number {
  const spaced = wordsOf(hints.name ?? '')
  if (hints.format === 'unix-time') return unixTime(random, spaced)
  return (numberSampler(spaced) ?? between(1, 1000, 2))(random, spaced)
}

/** It fits in 32 bits. */
export function sampleInteger(random: Random, hints: Hints = {}): number {
  // Adding zero turns -0 into 0.
  return Math.round(sampleNumber(random, hints)) + 0
}

/** `photoURLs` gives `photo urls`. */
export function wordsOf(name: string): string {
  return name
    .replace(/([a-z\d])([A-Z])|([A-Z])([A-Z][a-z]{2})/g, '$1$3 $2$4')
    .replace(/[^a-z\d]+/gi, ' ')
    .trim()
    .toLowerCase()
}

function personalDetail(random: Random, name: string): string | undefined {
  const [given, family] = [words.givenName(random), words.familyName(random)]
  const login = `${given}.${family}`.toLowerCase()
  if (/^(first|given) ?name$/.test(name)) return given
  if (/^(last|family|sur) ?name$/.test(name)) return family
  if (/^(full|display) ?name$/.test(name)) return `${given} ${family}`
  if (/^(user ?name|login)$/.test(name)) return login
  return /^e ?mail( address)?$/.test(name) ? `${login}@example.test` : undefined
}

function finder<Value>(
  rules: () => Rules<Value>,
): (spaced: string) => NamedSampler<Value> | undefined {
  let compiled: Array<readonly [RegExp, NamedSampler<Value>]> | undefined
  return (spaced) => {
    // A plural names a list, whose items are each one of the thing.
    compiled ??= rules().map(([endings, sample]) => [new RegExp(`(^| )(${endings})s?$`), sample])
    const ruleFor = (name: string): NamedSampler<Value> | undefined =>
      compiled!.find(([ending]) => ending.test(name))?.[1]
    // `streetAddress1` is a street address, and `updatedDateUtc` is a date.
    return ruleFor(spaced) ?? ruleFor(spaced.replace(/ ?\d+$| (utc|gmt|local|iso)$/, ''))
  }
}
