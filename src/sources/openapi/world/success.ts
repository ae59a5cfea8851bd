import { isFault, select, type Selection } from '../answers/selection.ts'
import type { Operation } from '../operation.ts'
import type { Schema } from '../schema/schema.ts'
import { schemaOrExampleShape } from './example-schema.ts'

/** The response that a request gets unless it asks for another. */
export function successOf(operation: Operation | undefined): Selection | undefined {
  const selection = operation && select(operation, {})
  return selection && !isFault(selection) ? selection : undefined
}

export function schemaOf(selection: Selection | undefined): Schema | undefined {
  const content = selection && selection.status < 300 && selection.representation?.content
  return content ? schemaOrExampleShape(content) : undefined
}
