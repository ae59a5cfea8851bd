import { isWrapper, listEnvelope, placeOfItem } from '../answers/envelopes.ts'
import { unlessBroken } from '../document/document.ts'
import { memoize } from '../lazy.ts'
import { sameName } from '../names.ts'
import type { Operation } from '../operation.ts'
import { templateOf } from '../routing/path-template.ts'
import { declaredNames } from '../schema/parts.ts'
import type { Schema } from '../schema/schema.ts'
import { schemaOf, successOf } from './success.ts'

/** The parameter that ends a path and so names one item, as in `/pets/{id}` or `/Calls/{Sid}.json`. */
export const itemParameterOf: (operation: Operation) => string | undefined =
  /* @__PURE__ */ memoize((operation) => {
    const [, noun = '', name] =
      /([^/]*)\/\{([^{}+*]+)\}(\.\w+)?\/?$/.exec(templateOf(operation).path) ?? []
    return name && !unlessBroken(() => isAtCollection(operation, noun, name)) ? name : undefined
  })

/** `/flags/{project}` is no item if it lists, or only creates, those of `/flags/{project}/{key}`. */
function isAtCollection(operation: Operation, noun: string, parameter: string): boolean {
  const single = schemaOf(successOf(operation.readingAt('/{}')))
  if (!single) return false
  const reading = operation.readingAt('')
  const body = schemaOf(successOf(reading ?? (operation.method === 'POST' ? operation : undefined)))
  const member = body && reading ? listedIn(body, noun, parameter) : body
  return Boolean(member && placeOfItem(single, member))
}

/** A trip that has its `tripId` and a list of legs is still a trip, and no list. */
function listedIn(body: Schema, noun: string, parameter: string): Schema | undefined {
  const list = listEnvelope(body, '')
  const isItem = sameName(parameter, declaredNames(body)) && !isWrapper(String(list?.path[0]), noun)
  return isItem ? undefined : list?.item
}
