import { sample } from 'openapi-sampler'

/**
 * A request for an operation, made by a third party's sampler. `isSound` says that Ajv finds it
 * within the contract, so that standin must not refuse it.
 */
export function requestFor(spec, operation, judge) {
  let isSound = true
  const valueOf = (schema = {}, examples = []) => {
    try {
      const sampled = () =>
        sample(inline(spec, schema), { skipNonRequired: true, skipReadOnly: true, quiet: true })
      const example = examples.find((it) => it !== undefined && !judge(schema, it))
      const value = example ?? sampled() ?? 'value'
      isSound &&= !judge(schema, value)
      return value
    } catch {
      isSound = false
      return 'value'
    }
  }

  const [template, fixedQuery] = operation.path.split('#')[0].split('?')
  const query = new URLSearchParams(fixedQuery?.replace(/[^&]*\{[^&]*/g, ''))
  const headers = new Headers()
  const pathValues = new Map()
  const parameters = operation.parameters()
  for (const parameter of parameters) {
    const { name, in: place, required, style, explode, collectionFormat, example } = parameter
    if (!(required || place === 'path') || place === 'body' || place === 'formData') continue
    const value = valueOf(spec.isSwagger ? parameter : parameter.schema, [example])
    const items = [value].flat().map(String)
    const text = items.join()
    // Other styles, and text that a URL or a header would change, are left to the tests.
    const isPlain =
      !parameter.content && /^(form|simple|csv|multi)$/.test(style ?? collectionFormat ?? 'form')
    isSound &&= isPlain && text !== '[object Object]' && /^[!-~]([ -~]*[!-~])?$/.test(text)
    const safe = text.replace(/[^ -~]/g, '').replace(/^\.*$/, 'x')
    const isRepeated = spec.isSwagger ? collectionFormat === 'multi' : explode !== false
    if (place === 'path') pathValues.set(name, encodeURIComponent(safe))
    else if (place === 'header' && !/^(content-|accept$)/i.test(name)) headers.set(name, safe)
    else if (place === 'cookie') headers.append('cookie', `${name}=${encodeURIComponent(safe)}`)
    else if (place === 'query') for (const it of isRepeated ? items : [text]) query.append(name, it)
    else isSound &&= place === 'header' && /^(content-type|accept)$/i.test(name)
  }

  const described = bodyOf(spec, operation, parameters)
  let body
  if (described && /^(GET|HEAD)$/.test(operation.method)) isSound &&= !described.required
  else if (described) {
    const { type, schema, examples } = described
    const value = valueOf(schema, examples)
    const isForm = /form-data|urlencoded/.test(type)
    if (isForm) {
      body = type.includes('urlencoded') ? new URLSearchParams() : new FormData()
      isSound &&= typeof value === 'object'
      for (const [name, it] of Object.entries(value)) {
        body.append(name, typeof it === 'string' ? it : JSON.stringify(it))
      }
    } else {
      body = JSON.stringify(value)
      if (type.startsWith('text/') && typeof value === 'string' && value) body = value
      headers.set(
        'content-type',
        type.includes('*')
          ? type.replace(/\*\/\*|application\/\*$/, 'application/json').replace('*', 'x')
          : type,
      )
    }
  }
  const path = template.replace(/\{([^}]+)\}/g, (_, name) => pathValues.get(name) ?? '1')
  return { path: path + (query.size > 0 ? `?${query}` : ''), headers, body, isSound }
}

function bodyOf(spec, operation, parameters) {
  if (!spec.isSwagger) {
    const { content = {}, required } = spec.follow(operation.requestBody) ?? {}
    const type = Object.keys(content).find((it) => it.includes('json')) ?? Object.keys(content)[0]
    if (!type) return undefined
    const { schema, example, examples = {} } = content[type] ?? {}
    const named = Object.values(examples).map((it) => spec.follow(it)?.value)
    return { type, schema, required, examples: [example, ...named] }
  }
  const consumes = operation.consumes ?? spec.root.consumes ?? []
  const body = parameters.find((it) => it.in === 'body')
  if (body)
    return {
      ...body,
      type: consumes.find((it) => it.includes('json')) ?? consumes[0] ?? 'application/json',
      examples: [],
    }
  const fields = parameters.filter((it) => it.in === 'formData')
  if (fields.length === 0) return undefined
  const required = fields.filter((it) => it.required).map((it) => it.name)
  const properties = Object.fromEntries(fields.map((it) => [it.name, it]))
  const type = consumes.find((it) => /form-data|urlencoded/.test(it)) ?? 'multipart/form-data'
  return { type, required: required.length > 0, schema: { type: 'object', properties, required } }
}

/** The sampler follows no references into other files, so those that it needs are written out. */
function inline(spec, node, depth = 0) {
  if (depth > 16) return {}
  if (Array.isArray(node)) return node.map((it) => inline(spec, it, depth + 1))
  const schema = spec.follow(node)
  if (typeof schema !== 'object' || schema === null) return schema
  const copy = { ...schema }
  for (const keyword of ['items', 'allOf']) {
    if (schema[keyword]) copy[keyword] = inline(spec, schema[keyword], depth + 1)
  }
  for (const keyword of ['oneOf', 'anyOf']) {
    if (schema[keyword]) copy[keyword] = inline(spec, schema[keyword].slice(0, 1), depth + 1)
  }
  if (schema.properties) {
    const needed = Object.entries(schema.properties).filter(([name]) =>
      schema.required?.includes?.(name),
    )
    copy.properties = Object.fromEntries(
      needed.map(([name, it]) => [name, inline(spec, it, depth + 1)]),
    )
  }
  delete copy.additionalProperties
  return copy
}
