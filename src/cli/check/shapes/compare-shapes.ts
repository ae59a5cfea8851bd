import { isRecord } from '../../../core/base/json.ts'
import { pointerTo } from '../../../sources/openapi/pointer.ts'
import type { Finding, TruthName } from '../finding.ts'
import { areMaps, isId, mayBeFreeForm } from './maps.ts'
import type { ValueType } from './schema-facts.ts'
import type { Shape } from './shape.ts'

const EVERY = Symbol('every item or entry')

type Path = ReadonlyArray<string | typeof EVERY>

const NOUNS: Record<ValueType, string> = {
  string: 'a string',
  number: 'a number',
  boolean: 'a boolean',
  array: 'a list',
  object: 'an object',
}

/** How a mock's bodies differ in shape from the true ones. `ignored` has the keys of pointers. */
export function compareShapes(
  mock: Shape,
  truth: Shape,
  truthName: TruthName,
  ignored: ReadonlyArray<readonly string[]>,
): Finding[] {
  const findings: Finding[] = []
  const there = truthName === 'server' ? 'on the server' : 'in the document'

  const isIgnored = (path: Path): boolean =>
    ignored.some(
      (keys) =>
        keys.length === path.length && keys.every((key, at) => key === '*' || key === path[at]),
    )

  function report(kind: Finding['kind'], path: Path, message: string): void {
    const keys = path.map((key) => (key === EVERY ? '*' : key))
    if (!isIgnored(path)) findings.push({ kind, pointer: pointerTo('', ...keys), message })
  }

  function compare(mock: Shape, truth: Shape, path: Path): void {
    if (isIgnored(path)) return
    const mocked = mock.sentTypes
    const real = truth.isDocumented ? truth.allowedTypes : truth.sentTypes
    if (mocked.length === 0) {
      // A generated mock is cut off at some depth, which says nothing about its document.
      if (real.length > 0 && !truth.isDocumented) reportUnknown(mock, path, 'in the mock')
      return
    }
    if (real.length === 0) return truth.isDocumented ? undefined : reportUnknown(truth, path, there)

    const shared = mocked.filter((type) => real.includes(type))
    if (shared.length < mocked.length) {
      // The server's answer may be another alternative of the same union.
      const isUnion = shared.length > 0 || mock.allowedTypes.some((type) => real.includes(type))
      const message = `${subjectOf(path)} is ${nounsOf(real)} ${there}, and ${nounsOf(mocked)} in the mock.`
      report(isUnion && !truth.isDocumented ? 'possible-drift' : 'type', path, message)
    }
    if (shared.includes('array')) compareMembers(mock.items, truth.items, truth, path)
    if (shared.includes('object')) compareVariants(mock, truth, path)
  }

  /** For the items of a list or the values of a map, of which a document may say nothing. */
  function compareMembers(mock: Shape, truth: Shape, holder: Shape, path: Path): void {
    if (!holder.isDocumented || truth.isDocumented) compare(mock, truth, [...path, EVERY])
  }

  function reportUnknown({ values }: Shape, path: Path, side: string): void {
    if (values.length > 0) report('not-compared', path, `${subjectOf(path)} is null ${side}.`)
    else if (path.at(-1) === EVERY) {
      const holder = path.slice(0, -1)
      report('not-compared', holder, `${subjectOf(holder)} is empty ${side}.`)
    }
  }

  /** The members of a GraphQL union have different fields, so each is compared with its own kind. */
  function compareVariants(mock: Shape, truth: Shape, path: Path): void {
    const [mocked, real] = [mock, truth].map((it) => new Set(it.field('__typename').values))
    if (mocked!.size === 0 || real!.size === 0) return compareObjects(mock, truth, path)
    for (const typename of mocked!) {
      if (real!.has(typename))
        compareObjects(mock.ofTypename(typename), truth.ofTypename(typename), path)
      else report('possible-drift', path, `${subjectOf(path)} has another __typename ${there}.`)
    }
  }

  function compareObjects(mock: Shape, truth: Shape, path: Path): void {
    const isMap = areMaps(mock, truth)
    const isKey = (name: string): boolean =>
      truth.isDocumented
        ? truth.takesAnyField && truth.field(name).schemas.length === 0
        : isMap || (isId(name) && mock.field(name).schemas.length === 0)
    const [mocked, real] = [mock.names, truth.names]
    const [mockedKeys, realKeys] = [mocked.filter(isKey), real.filter(isKey)]
    if (isMap || truth.isDocumented || (mockedKeys.length > 0 && realKeys.length > 0)) {
      compareMembers(mock.entries(mockedKeys), truth.entries(realKeys), truth, path)
    }

    for (const name of mocked.filter((it) => !isKey(it))) {
      const field = truth.field(name)
      if (field.values.length > 0 || field.isDocumented)
        compare(mock.field(name), field, [...path, name])
      else reportMissing(mock, truth, name, [...path, name])
    }
    for (const name of real.filter((it) => !isKey(it) && mock.field(it).values.length === 0)) {
      // A generated mock knows the field, and has only left it out of this answer.
      if (mock.field(name).isDocumented) continue
      const field = fieldOf([...path, name])
      const message =
        truth.isDocumented && !truth.isOptional(name)
          ? `The document requires ${field}, and the mock lacks it.`
          : `Only the ${truthName} ${truthName === 'server' ? 'sends' : 'has'} ${field}.`
      report('extra-field', [...path, name], message)
    }
  }

  function reportMissing(mock: Shape, truth: Shape, name: string, path: Path): void {
    const field = mock.field(name)
    if (truth.isDocumented) {
      // A document's own example may have more than its schema, which is no news about the API.
      const isFromExample = mock.schemas.length > 0 && field.schemas.length === 0
      if (!isFromExample) report('missing-field', path, `The document has no ${fieldOf(path)}.`)
    } else if (field.values.every(isBlank)) {
      // Many servers leave out what is null or empty.
      report(
        'not-compared',
        path,
        `${fieldOf(path)} is null or empty in the mock, and absent ${there}.`,
      )
    } else if (mayBeFreeForm(String(path.at(-2)), mock, truth)) {
      report(
        'possible-drift',
        path,
        `The ${truthName} did not send ${fieldOf(path)}, which may be the key of a map.`,
      )
    } else if (mock.isOptional(name)) {
      report(
        'possible-drift',
        path,
        `The ${truthName} did not send ${fieldOf(path)}, which is optional in the mock.`,
      )
    } else {
      report('missing-field', path, `The ${truthName} no longer sends ${fieldOf(path)}.`)
    }
  }

  compare(mock, truth, [])
  return findings
}

function isBlank(value: unknown): boolean {
  return (
    value === null || ((Array.isArray(value) || isRecord(value)) && Object.keys(value).length === 0)
  )
}

function nounsOf(types: readonly ValueType[]): string {
  return types.map((type) => NOUNS[type]).join(' or ')
}

function subjectOf(path: Path): string {
  return path.length === 0 ? 'The body' : fieldOf(path)
}

/** Such as `users[].name`, in backticks. */
function fieldOf(path: Path): string {
  const steps = path.map((key) => (key === EVERY ? '[]' : `.${key}`))
  return `\`${steps.join('').replace(/^\./, '')}\``
}
