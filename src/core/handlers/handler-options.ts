import { warn } from '../base/log.ts'
import { checkOptions, nearestName, ofType, type OptionRules } from '../base/option-check.ts'
import { tagOf } from '../http/body.ts'
import { CONDITION_RULES, type Conditions } from './conditions/conditions.ts'

export interface RequestHandlerOptions extends Conditions {
  /** Answer one request, then step aside until `restoreHandlers()`. */
  once?: boolean
  /** The same, after this many requests. */
  times?: number
  /** What the journal's filters and error messages call the handler. */
  name?: string
}

/** Other mocking libraries describe the answer in a route's options. */
const FOR_THE_RESOLVER = {
  status: 'return HttpResponse.json(body, { status })',
  statusCode: 'return HttpResponse.json(body, { status })',
  json: 'return HttpResponse.json(body)',
  delay: 'await delay(milliseconds)',
}

/** Generated code passes options of its own along with ours, so only near misses throw. */
export function checkHandlerOptions(header: string, options: RequestHandlerOptions): void {
  const rules = handlerOptionRules()
  const isMeantForUs = ([name]: [string, unknown]): unknown => nearestName(name, Object.keys(rules))
  const ours =
    tagOf(options) === 'Object'
      ? Object.fromEntries(Object.entries(options).filter(isMeantForUs))
      : options
  checkOptions(`The handler ${header}`, ours, rules)
  for (const [name, fix] of Object.entries(FOR_THE_RESOLVER)) {
    if (Object(options)[name] !== undefined)
      warn(`The handler ${header} ignores the option "${name}". In its resolver, write: ${fix}`)
  }
}

export function handlerOptionRules(): OptionRules {
  return {
    ...CONDITION_RULES,
    once: ofType('boolean'),
    times: {
      expected: 'a whole number from 1',
      accepts: (value) => Number.isInteger(value) && (value as number) > 0,
    },
    name: ofType('string'),
  }
}

/** How many requests a handler answers before it steps aside. */
export function limitOf({ times, once }: RequestHandlerOptions): number {
  return times ?? (once ? 1 : Infinity)
}
