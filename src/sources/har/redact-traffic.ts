import { splitUrl } from '../../core/http/url.ts'
import { bytesOf, editUtf16, fromByteString, textOf, toByteString } from './bytes.ts'
import { followEdit } from './chunks.ts'
import type { FieldPath } from './json-values.ts'
import { formLabelFinder } from './labels.ts'
import type { RedactionRules } from './redaction-rules.ts'
import { Redactor } from './redactor.ts'
import { isSecretName, isSecretParameter, looksRandom, REDACTED } from './secrets.ts'
import {
  contentTypeOf,
  isUrlEncoded,
  type Bytes,
  type FormPart,
  type HeaderLines,
  type RequestData,
  type Traffic,
} from './traffic.ts'
import { readYaml } from './yaml-values.ts'

/** Each costs a search of every later text. */
const MOST_REMEMBERED = 50

/** A shorter value may well turn up again as something else. */
const REMEMBERED_LENGTH = 16

/**
 * Gives a function that redacts a run's traffic, in order. A credential that a response hands out
 * is hidden wherever it comes back, just as the app will send the placeholder there on replay.
 */
export function trafficRedactor(rules: RedactionRules | undefined): (traffic: Traffic) => Traffic {
  let issued: string[] = []
  return (traffic) => {
    if (!rules) return traffic
    const redactor = new Redactor({ ...rules, values: [...rules.values, ...issued] })
    const request = redactRequest(traffic.request, redactor)
    const sentCount = redactor.hidden.length
    const response = redactResponse(traffic.response, redactor)
    const fresh = redactor.hidden
      .slice(sentCount)
      .filter((value) => value.length >= REMEMBERED_LENGTH && looksRandom(value))
    issued = [...new Set([...issued, ...fresh])].slice(-MOST_REMEMBERED)
    return { ...traffic, request, response }
  }
}

export function redactRequest(request: RequestData, redactor: Redactor): RequestData {
  const { method, url, headers, body } = request
  return {
    method,
    url: redactAddress(url, redactor),
    headers: redactHeaders(headers, redactor),
    body: Array.isArray(body)
      ? redactParts(body, redactor)
      : body && redactContent(['body'], body, contentTypeOf(request), redactor),
  }
}

function redactResponse(response: Traffic['response'], redactor: Redactor): Traffic['response'] {
  redactor.hideEchoes()
  if ('error' in response) return { error: redactor.text([], response.error) }
  const redact = (): Traffic['response'] => {
    const { body: real, streaming } = response
    const headers = redactHeaders(response.headers, redactor)
    const body = real && redactContent(['body'], real, contentTypeOf(response), redactor)
    return {
      ...response,
      headers,
      body,
      streaming: body && streaming && followEdit(streaming, real, body),
    }
  }
  const knownCount = redactor.hidden.length
  const redacted = redact()
  if (redactor.hidden.length === knownCount) return redacted
  // A credential may also be in a place before the one that gave it away, such as a link.
  redactor.hideEchoes()
  return redact()
}

function redactAddress(url: string, redactor: Redactor): string {
  const { href, address, origin, pathname } = splitUrl(url)
  const query = href.slice(address.length).replace(/(?<=^\?).*/, (text) => {
    // A credential may also be there with no name, as in `?abc123`.
    return redactor
      .form(['query'], text)
      .replace(/(?<=^|&)[^&=]+(?=&|$)/g, (it) => redactor.values(it))
  })
  const path = redactor
    .values(pathname)
    .replace(/(?<=;jsessionid=)[^;/]+/i, (id) => redactor.hide(id))
  return origin + path + query
}

function redactHeaders(headers: HeaderLines, redactor: Redactor): HeaderLines {
  return headers.map(([name, value]) => [name, redactHeader(name, value, redactor)])
}

function redactHeader(name: string, value: string, redactor: Redactor): string {
  const path = ['headers', name]
  if (redactor.keeps(path)) return value
  if (name === 'cookie') return value.replace(/[^;]+/g, (it) => redactCookie(path, it, redactor))
  if (name === 'set-cookie') return value.replace(/[^;]+/, (it) => redactCookie(path, it, redactor))
  if (name.endsWith('authorization')) {
    return value.replace(/^([\w-]+ +)?(.*)/, (_, scheme = '', rest) => scheme + redactor.hide(rest))
  }
  // Such as `Access-Control-Allow-Credentials`, without which a browser refuses the replay.
  if (name.startsWith('access-control-')) return value
  return redactor.parameter(path, value)
}

/** Any cookie may be the session, so all of them go. Their names and attributes stay. */
function redactCookie(path: FieldPath, cookie: string, redactor: Redactor): string {
  const start = cookie.indexOf('=') + 1
  const [name, value] = [cookie.slice(0, start).replace('=', '').trim(), cookie.slice(start)]
  if (redactor.keeps([...path, name])) return cookie
  // Other cookies hold such things as a user's id, which a body needs to keep.
  const isCredential = isSecretName(name) || isSecretParameter(name, value)
  return cookie.slice(0, start) + (isCredential ? redactor.hide(value) : value && REDACTED)
}

function redactParts(parts: readonly FormPart[], redactor: Redactor): FormPart[] {
  const labelsOf = formLabelFinder(
    parts.map(({ name, content }) => [name, (content && textOf(content)) ?? '']),
  )
  return parts.map((part) => redactPart(part, labelsOf(part.name), redactor))
}

function redactPart(part: FormPart, labels: readonly string[], redactor: Redactor): FormPart {
  const { name, fileName, contentType = '', content } = part
  if (!content) return part
  const path = ['body', name]
  const text = fileName === undefined ? textOf(content) : undefined
  if (text !== undefined)
    return { ...part, content: bytesOf(redactor.parameter(path, text, labels)) }
  if (redactor.isSecret(path, '', labels)) return { ...part, content: bytesOf(REDACTED) }
  return { ...part, content: redactContent(path, content, contentType, redactor) }
}

function redactContent(path: FieldPath, bytes: Bytes, type: string, redactor: Redactor): Bytes {
  const redact = (text: string): string => {
    // In code, `password: "Password"` is a label, and `token=t` is a statement.
    if (/(java|ecma)script|css/i.test(type)) return redactor.values(text)
    if (redactor.isSecret(path)) return redactor.hide(text)
    // Of a template or a broken file, each line may still be read by itself.
    if (/ya?ml/i.test(type) && !readYaml(text)) {
      return redactor.text(
        path,
        text.replace(/.+/g, (line) => redactor.text(path, line)),
      )
    }
    // `curl -d` calls JSON a form.
    const isForm = isUrlEncoded(type) && !/^\s*[{[]/.test(text)
    return isForm ? redactor.form(path, text) : redactor.text(path, text)
  }
  const text = textOf(bytes)
  if (text !== undefined) return bytesOf(redact(text))
  const wide = editUtf16(bytes, redact)
  if (wide) return wide
  // Text in an old code page has its credentials in ASCII all the same.
  const isText = /^text\/|json|xml|ya?ml|urlencoded|multipart/i.test(type)
  return isText ? fromByteString(redact(toByteString(bytes))) : bytes
}
