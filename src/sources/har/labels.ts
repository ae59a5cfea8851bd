// Some values have a name that says nothing, such as `value`. What they are is said beside them.
import { isRecord } from '../../core/base/json.ts'
import { wordsOf } from './field-selector.ts'
import type { FieldPath } from './json-values.ts'
import { isSecretParameter, REDACTED } from './secrets.ts'

type Members = Record<string, unknown>

const VALUE_NAME = /(^|_)(values?|val)$/
const LABEL_NAME = /(^|_)(name|key|label|field)$|^(id|title|type|header|variable|attribute|path)$/

/** As in Terraform's `sensitive: true` and GitLab's `masked: true`. */
const FLAG_NAME = /^(is_)?(secret|sensitive|secured?|masked|encrypted)$/
const SECRET_TYPE = /^(secure_?string|secret_?text|encrypted|sensitive|concealed)$/i

/** Answers of secret stores, which keep the secret under a name as plain as `data`. */
const STORES: ReadonlyArray<{ readonly member: RegExp; fits(members: Members): boolean }> = [
  // Kubernetes. The items of a list have a type and no kind.
  {
    member: /^(data|stringData)$/,
    fits: ({ kind, type }) => kind === 'Secret' || has(type, /^(Opaque$|kubernetes\.io\/)/),
  },
  // Google Secret Manager
  { member: /^payload$/, fits: ({ name }) => has(name, /\/secrets\/[^/]+\/versions\//) },
  // Azure Key Vault, and the keys of a storage account
  { member: /^value$/, fits: ({ id }) => has(id, /^https:\/\/[^/]+\/(deleted)?secrets\//) },
  { member: /^value$/, fits: (members) => 'keyName' in members },
  // HashiCorp Vault. Its second engine nests the secret beside its metadata, and a list has keys.
  {
    member: /^data$/,
    fits: ({ lease_duration: lease, data }) =>
      lease !== undefined && isRecord(data) && !('metadata' in data || 'keys' in data),
  },
  {
    member: /^data$/,
    fits: ({ metadata }) => isRecord(metadata) && 'deletion_time' in metadata,
  },
  // The private parts of a JSON Web Key
  { member: /^(d|p|q|dp|dq|qi|k)$/, fits: (members) => 'kty' in members },
]

/** Gives the other names that a value goes by, from the objects on the path that leads to it. */
export function labelFinder(document: unknown): (path: FieldPath) => string[] {
  // Or an object with many members would be searched once for each of them.
  const known = new Map<object, string[]>()
  const labelsOf = (members: Members): string[] => {
    if (!known.has(members)) known.set(members, labelsAmong(members))
    return known.get(members)!
  }
  return (path) => {
    const labels: string[] = []
    let holder = document
    for (const [at, step] of path.entries()) {
      if (isRecord(holder)) {
        const [members, name] = [holder, String(step)]
        // A `value` that is an object has names of its own, unless it only wraps a `stringValue`.
        const isValue = path.slice(at).every((it) => typeof it === 'number' || isValueName(it))
        if (isValue) labels.push(...labelsOf(members))
        if (STORES.some((it) => it.member.test(name) && it.fits(members))) labels.push('secret')
      } else if (step === 1 && typeof path[at - 1] === 'number' && isPair(holder)) {
        labels.push(holder[0])
      }
      holder = (holder as Members | undefined)?.[step]
    }
    return labels
  }
}

/** As `labelFinder`, for the fields of a form, where `vars[0][key]` labels `vars[0][value]`. */
export function formLabelFinder(
  fields: ReadonlyArray<readonly [name: string, value: string]>,
): (name: string) => string[] {
  const split = (name: string): string[] => /^(.*[.[])?(.*?)\]?$/s.exec(name)!.slice(1)
  const groups: Record<string, Members> = Object.create(null)
  for (const [name, value] of fields) {
    const [group = '', member] = split(name)
    // A long `key` is hidden itself. A replay then sees the placeholder, and must decide the same.
    const isHidden = value === REDACTED || isSecretParameter(name, value)
    ;(groups[group] ??= Object.create(null))[member!] = isHidden ? 'secret' : value
  }
  const labelsAt = labelFinder(groups)
  return (name) => {
    const [group = '', member] = split(name)
    return labelsAt([group, member!])
  }
}

function labelsAmong(members: Members): string[] {
  return Object.entries(members).flatMap(([name, value]) => {
    const words = wordsOf(name)
    if (FLAG_NAME.test(words) && (value === true || value === 'true')) return ['secret']
    if (/^(value_)?type$/.test(words) && has(value, SECRET_TYPE)) return ['secret']
    return LABEL_NAME.test(words) && isLabel(value) ? [value] : []
  })
}

function isValueName(name: string): boolean {
  return VALUE_NAME.test(wordsOf(name))
}

/** Such as `["Authorization", "Basic …"]` in a list of headers. */
function isPair(value: unknown): value is [string, unknown] {
  return Array.isArray(value) && value.length === 2 && isLabel(value[0])
}

/** A sentence that happens to end in "password" is no name. */
function isLabel(value: unknown): value is string {
  return typeof value === 'string' && value.length <= 200 && value.split(' ').length <= 3
}

function has(value: unknown, pattern: RegExp): boolean {
  return typeof value === 'string' && pattern.test(value)
}
