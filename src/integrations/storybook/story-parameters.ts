import { describeValue } from '../../core/base/errors.ts'
import { checkOptions, invalidOption } from '../../core/base/option-check.ts'
import type { Any } from '../../core/base/types.ts'
import type { AnyHandler } from '../../core/handlers/any-handler.ts'
import { asHandler, toHandlers, type HandlerList } from '../../core/handlers/handler-list.ts'
import { tagOf } from '../../core/http/body.ts'
import type { MockApi } from '../../core/mock/mock-api.ts'

/** Storybook merges these by name across preview, component and story. `null` removes one. */
export type HandlerGroups = Readonly<Record<string, HandlerList | null | undefined>>

export type StoryMocks =
  | HandlerList
  | { handlers?: HandlerList | HandlerGroups | null; scenario?: string | null }

/** The value of `parameters.mocks` or `parameters.msw`. `null` leaves the preview's out too. */
export type MocksParameter<Args = Any> = StoryMocks | ((args: Args) => StoryMocks | null) | null

export interface MockParameters {
  mocks?: MocksParameter
  /** The same, by msw-storybook-addon's name. */
  msw?: MocksParameter
  standin?: {
    /** `false` keeps a story with mocks of its own inline on a docs page. */
    docsFrame?: boolean
  }
}

/** What a story's parameters come to. */
export interface MockPlan {
  /** The story's own lists and groups, and then the preview's. */
  readonly layers: ReadonlyArray<readonly AnyHandler[]>
  readonly scenario: string | undefined
}

const PARAMETER_NAMES = ['mocks', 'msw'] as const

interface Level {
  /** Handlers that were given as a list. */
  readonly list?: unknown
  readonly groups: HandlerGroups
  readonly scenario?: string | null | undefined
}

/**
 * `story` is as Storybook has merged it, where a list or function has replaced whatever the
 * preview gave. Here the preview's handlers stay, beneath the story's.
 */
export function planOf(story: MockParameters, preview: MockParameters, args: object): MockPlan {
  const own: AnyHandler[][] = []
  const inherited: AnyHandler[][] = []
  let scenario: string | undefined

  for (const name of PARAMETER_NAMES) {
    if (isOff(story[name])) continue
    const read = (list: unknown): AnyHandler[] => toHandlers(`parameters.${name}`, [list])
    const near = levelOf(name, story[name], args)
    const far = story[name] === preview[name] ? near : levelOf(name, preview[name], args)
    if (near.list && near.list !== far.list) own.push(read(near.list))
    for (const [group, handlers] of Object.entries({ ...far.groups, ...near.groups })) {
      const level = handlers === far.groups[group] ? inherited : own
      if (handlers) level.push(read(handlers))
    }
    if (far.list) inherited.push(read(far.list))
    scenario ??= (near.scenario === undefined ? far.scenario : near.scenario) ?? undefined
  }
  return { layers: [...own, ...inherited], scenario }
}

export function carryOut({ layers, scenario }: MockPlan, mock: MockApi): void {
  // One by one, because a handler that hides another of the same list is reported as a mistake.
  for (const layer of [...layers].reverse()) mock.use(...layer)
  if (scenario !== undefined) mock.scenario(scenario)
}

/** Whether a story's mocks may differ from those that the preview gives every story. */
export function hasOwnMocks(story: MockParameters, preview: MockParameters): boolean {
  return PARAMETER_NAMES.some(
    (name) => story[name] !== preview[name] || typeof story[name] === 'function',
  )
}

function isOff(value: unknown): boolean {
  return value === undefined || value === null || value === false
}

function levelOf(name: string, parameter: unknown, args: object): Level {
  const value: unknown = typeof parameter === 'function' ? parameter(args) : parameter
  if (isOff(value)) return { groups: {} }
  if (isList(value)) return { list: value, groups: {} }
  if (tagOf(value) !== 'Object') {
    throw invalidOption(
      `parameters.${name} takes an array of handlers, { handlers }, or a synchronous function of the args that returns either, but got ${describeValue(value)}.`,
    )
  }
  checkOptions(`parameters.${name}`, value, {
    handlers: {
      expected: 'an array of handlers, or an object of named groups',
      accepts: (it) => typeof it === 'object',
    },
    scenario: {
      expected: 'the name of a scenario',
      accepts: (it) => typeof it === 'string' || it === null,
    },
  })
  const { handlers, scenario } = value as { handlers?: HandlerGroups; scenario?: string }
  return isList(handlers)
    ? { list: handlers, groups: {}, scenario }
    : { groups: handlers ?? {}, scenario }
}

function isList(value: unknown): boolean {
  return Array.isArray(value) || asHandler(value) !== undefined
}
