import { listEnvelope, placeOfItem } from '../answers/envelopes.ts'
import { unlessBroken } from '../document/document.ts'
import { memoize } from '../lazy.ts'
import type { Operation } from '../operation.ts'
import { templateOf } from '../routing/path-template.ts'
import { schemaOf, successOf } from './success.ts'

/** The parameter that ends a path and so names one item, as in `/pets/{id}` or `/Calls/{Sid}.json`. */
export const itemParameterOf: (operation: Operation) => string | undefined =
  /* @__PURE__ */ memoize((operation) => {
    const name = /\/\{([^{}+*]+)\}(\.\w+)?\/?$/.exec(templateOf(operation).path)?.[1]
    return name && !unlessBroken(() => isAtList(operation)) ? name : undefined
  })

/** `/flags/{project}` is no item if it lists, or only creates, those of `/flags/{project}/{key}`. */
function isAtList(operation: Operation): boolean {
  const single = schemaOf(successOf(operation.readingAt('/{}')))
  if (!single) return false
  const reading = operation.readingAt('')
  const whole = schemaOf(successOf(reading ?? operation))
  const member = reading ? whole && listEnvelope(whole, '')?.item : whole
  const isAboutMembers = reading !== undefined || operation.method === 'POST'
  return Boolean(isAboutMembers && member && placeOfItem(single, member))
}
