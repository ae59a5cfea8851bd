// Random schemas that are known to have a value: each is written around one, its witness.
import { Random } from '../../../src/sample-data/random.ts'

const NAMES = [
  'id',
  'name',
  'email',
  'createdAt',
  'price',
  'kind',
  'items',
  'x-y',
  'default',
  'type',
]
const FORMATS = {
  email: 'a.b@example.test',
  uuid: '3f2c1e9a-7b4d-4c6e-8a1f-0d9e8c7b6a5f',
  date: '2024-02-29',
  'date-time': '2024-02-29T12:00:00Z',
  time: '12:00:00Z',
  duration: 'P1D',
  uri: 'https://a.test/b',
  hostname: 'a.test',
  ipv4: '192.0.2.1',
  ipv6: '::1',
  byte: 'YWJj',
}
const PATTERNS = [
  ['^[A-Z]{2}\\d{4}$', 'AB1234'],
  ['^0x[a-fA-F0-9]{40}$', `0x${'a'.repeat(40)}`],
  ['^(\\w+\\s?)*$', 'two words'],
  ['^[a-z]+(-[a-z]+)*$', 'a-long-slug-that-goes-on-and-on-for-a-while'],
  ['^(?=.*[A-Z])(?=.*\\d).{8,}$', 'Password12'],
  ['^(?!admin)[^@\\s]+$', 'root'],
  ['^\\p{Script=Greek}+$', 'αβγ'],
  ['^(["\'])[a-c]+\\1$', '"abc"'],
  ['^(0|[1-9][0-9]*)$', '120'],
  ['\\.json$', 'some/file.json'],
  ['\\d', 'room 101'],
]

export function randomSchema(seed) {
  const random = new Random(seed)
  const maybe = (keywords, chance = 0.4) => (random.fraction() < chance ? keywords : {})
  const around = (count, min, max) => ({
    ...maybe({ [min]: Math.max(0, count - random.integer(0, 2)) }),
    ...maybe({ [max]: count + random.integer(0, 2) }),
  })
  const schemas = {}
  const define = (schema) => {
    const name = `S${Object.keys(schemas).length}`
    schemas[name] = schema
    return { $ref: `#/components/schemas/${name}` }
  }

  function number() {
    const step = random.pick([1, 1, 5, 0.25, 1000])
    const witness = random.integer(-50, 50) * step
    const gap = () => random.pick([0.001, 1, 30, 1e6])
    const schema = {
      type: Number.isInteger(witness) && random.boolean() ? 'integer' : 'number',
      ...maybe(
        random.pick([
          { minimum: witness },
          { minimum: witness - gap() },
          { exclusiveMinimum: witness - gap() },
        ]),
      ),
      ...maybe(
        random.pick([
          { maximum: witness },
          { maximum: witness + gap() },
          { exclusiveMaximum: witness + gap() },
        ]),
      ),
      ...maybe({ multipleOf: step }),
    }
    return { schema, witness }
  }

  function string() {
    const [format, [pattern, matching]] = [random.pick(Object.keys(FORMATS)), random.pick(PATTERNS)]
    const [keywords, witness] = random.pick([
      [{}, 'x'.repeat(random.integer(0, 80))],
      [{ format }, FORMATS[format]],
      [{ pattern }, matching],
    ])
    const { minLength, maxLength } = around(witness.length, 'minLength', 'maxLength')
    // Documents leave a format room. Nobody asks for a duration of exactly three characters.
    const lengths = keywords.format
      ? maybe({ minLength: 1, maxLength: 40 })
      : { minLength, maxLength }
    return { schema: { type: 'string', ...keywords, ...lengths }, witness }
  }

  function array(depth) {
    const [item, head] = [any(depth - 1), any(depth - 1)]
    const count = random.integer(0, 4)
    const variants = [
      [{ items: item.schema }, Array(count).fill(item.witness)],
      [
        { items: { type: 'integer', minimum: 0, maximum: count }, uniqueItems: true },
        [...Array(count).keys()],
      ],
      [
        { prefixItems: [head.schema, item.schema], ...maybe({ items: false }) },
        [head.witness, item.witness],
      ],
      // Within a loop, Ajv can take an empty array to contain something.
      [{ contains: item.schema, allOf: [{ minItems: 1 }] }, [item.witness, head.witness]],
    ]
    const [keywords, witness] = random.pick(variants)
    return {
      schema: { type: 'array', ...keywords, ...around(witness.length, 'minItems', 'maxItems') },
      witness,
    }
  }

  function object(depth) {
    const members = random
      .shuffled(NAMES)
      .slice(0, random.integer(0, 4))
      .map((name) => [name, any(depth - 1)])
    const present = members.filter(() => random.fraction() < 0.7)
    const names = present.map(([name]) => name)
    const witness = Object.fromEntries(present.map(([name, it]) => [name, it.witness]))
    const properties = Object.fromEntries(members.map(([name, it]) => [name, it.schema]))
    const required = names.filter(() => random.boolean())
    const absent = members.map(([name]) => name).filter((name) => !names.includes(name))
    const rules = {
      ...around(names.length, 'minProperties', 'maxProperties'),
      ...maybe(names.length > 1 && { dependentRequired: { [names[0]]: [names[1]] } }, 0.2),
      ...maybe(absent.length > 0 && { not: { required: [absent[0]] } }, 0.3),
      ...maybe(
        absent.length > 0 &&
          names.length > 0 && { oneOf: [absent[0], names[0]].map((it) => ({ required: [it] })) },
        0.3,
      ),
      ...maybe(
        // oxlint-disable-next-line unicorn/no-thenable -- a keyword of JSON Schema
        names.length > 1 && { if: { required: [names[0]] }, then: { required: [names[1]] } },
        0.2,
      ),
    }
    const schema = random.pick([
      { type: 'object', properties, required, ...rules, ...maybe({ additionalProperties: false }) },
      {
        type: 'object',
        allOf: [{ required }, { properties }],
        ...rules,
        ...maybe({ unevaluatedProperties: false }),
      },
    ])
    return { schema, witness }
  }

  function dictionary(depth) {
    const { schema: value, witness } = any(depth - 1)
    const keywords = random.pick([
      { additionalProperties: value },
      { additionalProperties: value, propertyNames: { pattern: '^k\\d+$' } },
      { patternProperties: { '^k\\d$': value }, additionalProperties: false },
    ])
    return {
      schema: { type: 'object', ...keywords, ...around(2, 'minProperties', 'maxProperties') },
      witness: { k1: witness, k2: witness },
    }
  }

  function tree(depth) {
    const leaf = any(depth - 1)
    const node = { type: 'object', required: ['value', 'next', 'children'] }
    const self = define(node)
    node.properties = {
      value: leaf.schema,
      next: { anyOf: [self, { type: 'null' }] },
      children: { type: 'array', items: self },
    }
    return { schema: self, witness: { value: leaf.witness, next: null, children: [] } }
  }

  function any(depth) {
    const constant = () => {
      const witness = random.pick([true, 0, 'on', null, [1], { a: 1 }])
      return { schema: random.pick([{ const: witness }, { enum: ['off', witness] }]), witness }
    }
    const combined = () => {
      const [{ schema, witness }, other] = [any(depth - 1), any(depth - 1)]
      const keyword = random.pick(['oneOf', 'anyOf', 'not'])
      const wrapped =
        keyword === 'not'
          ? { allOf: [schema], not: other.schema }
          : { [keyword]: random.shuffled([schema, other.schema]) }
      return { schema: wrapped, witness }
    }
    const kinds =
      depth > 0
        ? [number, string, array, object, object, dictionary, tree, combined, combined]
        : [number, string, string, constant]
    const { schema, witness } = random.pick(kinds)(depth)
    // Most examples that it gets are wrong, and must be passed over.
    const decorated = { ...schema, ...maybe({ examples: [random.pick([1, 'a', {}, []])] }, 0.1) }
    if (schema.type && random.fraction() < 0.1) decorated.type = [schema.type, 'null']
    return { schema: random.fraction() < 0.2 ? define(decorated) : decorated, witness }
  }

  return JSON.parse(JSON.stringify({ ...any(3), schemas }))
}
