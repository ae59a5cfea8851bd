import { isRecord } from '../../core/base/json.ts'
import { malformed, type Malformed } from './operation.ts'

// The GraphQL multipart request format: `operations` is the usual JSON with null for each file,
// and `map` says, for each file field, at which paths in it the file belongs.

type FileMap = Record<string, string[]>

/** Puts the form's files in their places in `operations`. */
export function placeFiles(form: FormData, operations: unknown): Malformed | undefined {
  const map = fileMapOf(form)
  if (!map) return malformed('The "map" field must be JSON such as {"0":["variables.file"]}.')
  for (const [field, paths] of Object.entries(map)) {
    const file = form.get(field)
    if (file === null) return malformed(`The "map" field names a file "${field}" that is missing.`)
    for (const path of paths) {
      if (!place(file, operations, path.split('.'))) {
        return malformed(`The "map" field names a path "${path}" that "operations" lacks.`)
      }
    }
  }
  return undefined
}

/** The form that one operation of a batch would have been sent in, had it been sent alone. */
export function formOfPart(form: FormData, position: number): FormData {
  const prefix = `${position}.`
  const entries = Object.entries(fileMapOf(form)!).flatMap(([field, paths]) => {
    const own = paths.filter((path) => path.startsWith(prefix))
    return own.length > 0 ? [[field, own.map((path) => path.slice(prefix.length))] as const] : []
  })
  // The form's own class, since a DOM emulator may have replaced the global one.
  const part = new (form.constructor as typeof FormData)()
  part.set('operations', JSON.stringify(JSON.parse(String(form.get('operations')))[position]))
  part.set('map', JSON.stringify(Object.fromEntries(entries)))
  for (const [field] of entries) part.set(field, form.get(field)!)
  return part
}

function fileMapOf(form: FormData): FileMap | undefined {
  try {
    const map: unknown = JSON.parse(String(form.get('map') ?? '{}'))
    return isRecord(map) && Object.values(map).every(isPathList) ? (map as FileMap) : undefined
  } catch {
    return undefined
  }
}

function isPathList(value: unknown): boolean {
  return Array.isArray(value) && value.every((path) => typeof path === 'string')
}

function place(file: FormDataEntryValue, target: unknown, [key, ...rest]: string[]): boolean {
  if (typeof target !== 'object' || target === null || key === '__proto__') return false
  const holder = target as Record<string, unknown>
  if (rest.length === 0) return Reflect.set(holder, key!, file)
  return Object.hasOwn(holder, key!) && place(file, holder[key!], rest)
}
