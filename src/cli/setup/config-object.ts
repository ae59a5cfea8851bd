// Follows a configuration file's export to the object literal that holds the settings.
import { stringOf } from '../migrate/tokens.ts'
import {
  bare,
  CannotEdit,
  flatten,
  itemsOf,
  startsWith,
  statementsOf,
  type Piece,
  type Run,
} from './syntax.ts'

/** Functions that hand on the settings in their first argument. Any other might drop ours. */
const WRAPPER = /^(define[A-Z]\w*|with[A-Z]\w*|createJestConfig|getViteConfig)$/

const COMPUTED = 'its settings are computed'

/** What follows `export default` or `module.exports =`. */
export function exportedExpression(statements: readonly Run[]): Run {
  const [exported, another] = statements.flatMap((statement) => {
    if (startsWith(statement, 'export', 'default')) return [statement.slice(2)]
    return startsWith(statement, 'module', '.', 'exports') ? [statement.slice(3)] : []
  })
  if (!exported) throw new CannotEdit('it has no "export default" or "module.exports ="')
  if (another || exported[0]?.value === '.') throw new CannotEdit('it exports in several steps')
  return exported[0]?.value === '=' ? exported.slice(1) : exported
}

/** `scope` holds the statements that may declare a name, with the innermost first. */
export function objectOf(expression: Run, scope: readonly Run[], text: string): Piece {
  const run = bare(
    /^(async|await)$/.test(expression[0]?.value ?? '') ? expression.slice(1) : expression,
  )
  const [first, last] = [run[0], run.at(-1)]
  if (!first || !last) throw new CannotEdit(COMPUTED)
  if (run.length === 1 && first.value === '{') return first
  if (run.length === 1) return declaredObject(first, scope, text)
  if (first.value === 'function') return returnedObject(last, scope, text)

  // Only parameters and a return type may stand before the arrow.
  const arrow = run.findIndex(({ value }) => value === '=>')
  if (arrow === 1 || (arrow > 1 && first.value === '(' && run[1]!.value === ':')) {
    const body = run.slice(arrow + 1)
    return startsWith(body, '{')
      ? returnedObject(body[0]!, scope, text)
      : objectOf(body, scope, text)
  }

  const isCall = last.value === '(' && (run.length === 2 || run[1]!.value === '<')
  if (isCall && first.value === 'mergeConfig') return objectOf(itemsOf(last)[1] ?? [], scope, text)
  if (isCall && WRAPPER.test(first.value)) return objectOf(itemsOf(last)[0] ?? [], scope, text)
  throw new CannotEdit(COMPUTED)
}

function declaredObject(use: Piece, scope: readonly Run[], text: string): Piece {
  const name = use.value
  const declaration = scope.find((statement) => {
    const [keyword, declared] = statement[0]!.value === 'export' ? statement.slice(1) : statement
    return /^(const|let|var)$/.test(keyword?.value ?? '') && declared?.value === name
  })
  const equals = declaration?.findIndex(({ value }) => value === '=') ?? -1
  if (!declaration || equals < 0) throw new CannotEdit(COMPUTED)

  const others = scope.filter((statement) => statement !== declaration)
  // One use is the one that led here. Any other could set the very key that is added.
  const isChanged = others.some((statement) =>
    flatten(statement).some(
      (piece, at, all) => piece !== use && piece.value === name && all[at - 1]?.value !== '.',
    ),
  )
  if (isChanged) throw new CannotEdit(`"${name}" may be changed after it is declared`)
  return objectOf(declaration.slice(equals + 1), others, text)
}

function returnedObject(body: Piece, outer: readonly Run[], text: string): Piece {
  const statements = statementsOf(body.inside, text)
  const last = statements.at(-1) ?? []
  const earlier = statements.slice(0, -1)
  if (
    !startsWith(last, 'return') ||
    flatten(earlier.flat()).some(({ value }) => value === 'return')
  ) {
    throw new CannotEdit('its function does not end in its only "return"')
  }
  // The function itself is among the outer statements, and its text would count twice.
  const around = outer.filter((it) => it[0]!.start > body.start || it.at(-1)!.end < body.end)
  return objectOf(last.slice(1), [...earlier, ...around], text)
}

/** The value of a member, or undefined if the object certainly has none of that name. */
export function memberOf(object: Piece, key: string): Run | undefined {
  for (const member of itemsOf(object).toReversed()) {
    const first = member[0]!
    if (first.value === '...') throw new CannotEdit(`"${key}" may come from a spread object`)
    if ((stringOf(first) ?? first.value) !== key) continue
    return member[1]?.value === ':' ? bare(member.slice(2)) : member
  }
  return undefined
}
