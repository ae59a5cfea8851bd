import addFormats from 'ajv-formats'
import Ajv from 'ajv/dist/2020.js'

const SCHEMA =
  /^(not|if|then|else|items|contains|(additional|unevaluated)(Items|Properties)|propertyNames)$/
const SCHEMAS = /^(allOf|anyOf|oneOf|prefixItems)$/
const NAMED_SCHEMAS = /^(properties|patternProperties|dependentSchemas)$/
const ASSERTIONS =
  /^(type|enum|const|format|pattern|multipleOf|uniqueItems|required|dependentRequired|(exclusiveM|m)(in|ax)imum|(min|max)(Length|Items|Contains|Properties))$/

function regExp(source, flags) {
  try {
    return new RegExp(source, flags)
  } catch {
    return new RegExp(source)
  }
}

export function createAjv() {
  const options = { strict: false, logger: false, inlineRefs: false, validateSchema: false }
  return addFormats(new Ajv({ ...options, code: { regExp, optimize: false } }))
}

/** Gives a function that says why a value does not fit a schema of the document, if it does not. */
export function createJudge(spec, direction) {
  const ajv = createAjv()
  const keys = new Map()
  const pending = []
  const withheld = direction === 'response' ? 'writeOnly' : 'readOnly'

  function convert(schema) {
    if (typeof schema !== 'object' || schema === null) return schema ?? true
    const converted = {}
    if (typeof schema.$ref === 'string') {
      if (!keys.has(schema.$ref)) {
        pending.push([spec.lookUp(schema.$ref), `schema${keys.size}`])
        keys.set(schema.$ref, `schema${keys.size}`)
      }
      converted.$ref = keys.get(schema.$ref)
      if (spec.isBefore31) return converted
    }
    for (const [keyword, value] of Object.entries(schema)) {
      if (SCHEMAS.test(keyword)) converted[keyword] = value.map(convert)
      else if (keyword === 'items' && Array.isArray(value))
        converted.prefixItems = value.map(convert)
      else if (SCHEMA.test(keyword)) converted[keyword] = convert(value)
      else if (ASSERTIONS.test(keyword)) converted[keyword] = value
      else if (NAMED_SCHEMAS.test(keyword)) {
        const members = Object.entries(value ?? {}).map(([name, it]) => [name, convert(it)])
        converted[keyword] = Object.fromEntries(members)
      }
    }

    if (converted.type === 'file') converted.type = 'string'
    if ((schema.nullable || schema['x-nullable']) && converted.type) {
      converted.type = [...new Set([converted.type, 'null'].flat())]
    }
    for (const [flag, bound] of [
      ['exclusiveMinimum', 'minimum'],
      ['exclusiveMaximum', 'maximum'],
    ]) {
      if (typeof schema[flag] === 'boolean')
        converted[flag] = schema[flag] ? schema[bound] : undefined
    }
    const hidden = Object.keys(schema.properties ?? {}).filter(
      (name) =>
        schema.properties[name]?.[withheld] || spec.follow(schema.properties[name])?.[withheld],
    )
    // In Swagger's parameters, and often by mistake in properties, it is a flag.
    converted.required = Array.isArray(schema.required)
      ? schema.required.filter((name) => !hidden.includes(name))
      : undefined
    if (direction === 'response') for (const name of hidden) converted.properties[name] = false
    return converted
  }

  const compiled = new Map()
  return (schema, value) => {
    if (!compiled.has(schema)) {
      const converted = convert(schema)
      while (pending.length > 0) {
        const [target, key] = pending.pop()
        ajv.addSchema({ allOf: [convert(target)] }, key)
      }
      compiled.set(schema, ajv.compile(converted))
    }
    const validate = compiled.get(schema)
    return validate(value)
      ? undefined
      : ajv.errorsText(validate.errors.slice(-2), { dataVar: 'body' })
  }
}
