import { invalidOption } from '../../../core/base/option-check.ts'
import { bodyFault, contractError, listFaults } from '../contract/fault.ts'
import type { JsonObject } from '../json.ts'
import { Validator } from '../schema/validator.ts'
import { idAt } from '../world/identity.ts'
import type { Resource, Resources } from '../world/resources.ts'

/** Throws for data that would otherwise be dropped or changed without a word. */
export function checkInitialData(
  path: string,
  items: readonly JsonObject[],
  resources: Resources,
): void {
  const { item: schema, idPathIn } = resourceAt(path, resources)
  const ids = new Set<string>()
  for (const [index, item] of items.entries()) {
    const subject = `Item ${index} of "${path}" in the option "stateful"`
    // What it lacks is generated.
    const { violations } = new Validator('response', 'intent').evaluate(schema, item)
    const faults = violations.filter(({ problem }) => !problem.startsWith('is required'))
    if (faults.length > 0) {
      throw contractError(listFaults(`${subject} breaks the contract:`, faults.map(bodyFault)))
    }
    const id = idAt(item, idPathIn(schema) ?? ['id'])
    if (id === undefined) continue
    if (ids.has(id)) throw invalidOption(`${subject} has the same id as an earlier one. Change it.`)
    ids.add(id)
  }
}

function resourceAt(path: string, resources: Resources): Resource {
  const segments = path.split('/')
  const describes = (template: string): boolean => {
    const expected = template.split('/')
    const fits = (segment: string, at: number): boolean =>
      segment === '{}' ? !segments[at]!.includes('{') : segment === segments[at]
    return expected.length === segments.length && expected.every(fits)
  }
  const templates = [...resources.keys()].sort((a, b) => a.length - b.length)
  const resourceOf = (template: string): Resource | undefined => resources.get(template)!()
  const found = templates.filter(describes).map(resourceOf).find(Boolean)
  if (found) return found

  const example = templates.find(resourceOf)?.replace(/\{\}/g, '1')
  const hint = example
    ? `Write its path as the document does, with values for parameters, such as "${example}".`
    : 'The document has none.'
  throw invalidOption(
    `The option "stateful" has data for "${path}", which is no collection. ${hint}`,
  )
}
