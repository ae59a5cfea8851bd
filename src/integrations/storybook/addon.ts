import { checkOptions, invalidOption } from '../../core/base/option-check.ts'
import { RUNNING } from '../../core/base/symbols.ts'
import { toHandlers, type HandlerList } from '../../core/handlers/handler-list.ts'
import { startOptionRules, type StartOptions } from '../../transports/browser/start-options.ts'
import { DocsClashes } from './docs-clashes.ts'
import { frameStoryWithMocks, growFrame } from './docs-frames.ts'
import { Stage } from './stage.ts'
import { startMock, type StartedMock, type StoryMock } from './start-mock.ts'
import type { StoryContext } from './story-context.ts'
import { carryOut, planOf, type MocksParameter } from './story-parameters.ts'

/** What `play`, `beforeEach` and a story's loaders find in their context. */
export interface MockContext {
  mocks: StoryMock
  /** The same, by msw-storybook-addon's name. */
  msw: StoryMock
}

interface Running extends StartedMock {
  readonly stage: Stage
  readonly clashes: DocsClashes
}

const page = globalThis as { [RUNNING]?: Running }

/**
 * Starts mocking with these options, and with handlers that lie beneath every story's.
 * Without it, the first story starts with the defaults.
 */
export function initialize(options: StartOptions = {}, handlers: HandlerList = []): StoryMock {
  checkOptions('initialize()', options, startOptionRules())
  const initial = toHandlers('initialize', [handlers])
  // An edit to the preview file runs it again in the same page.
  page[RUNNING]?.stop()
  delete page[RUNNING]
  const started = startMock(options, initial)
  page[RUNNING] = { ...started, stage: new Stage(started.mock), clashes: new DocsClashes() }
  return started.mock
}

/** The mock that every story of this page uses. */
export function getWorker(): StoryMock {
  return running().mock
}

/** Gives a story its mocks before it renders. The add-on installs it by itself. */
export function mswLoader(context: StoryContext): Promise<Record<string, never>> {
  // At once, because nothing would await the call that msw-storybook-addon 3 has in a preview.
  if (!context?.parameters) {
    throw invalidOption(
      'mswLoader is the loader itself. Write loaders: [mswLoader] without calling it, and give start options to initialize().',
    )
  }
  return load(context)
}

async function load(context: StoryContext): Promise<Record<string, never>> {
  const { started, settled } = running()
  const hasReset = show(context)
  growFrame(context.id, context.parameters)
  await started
  // The requests that were aborted fail now, and not during this story's `play`.
  if (hasReset) await settled()
  return {}
}

/** As `mswLoader`, where there are no loaders. Only `fetch` and XHR wait for the worker. */
export function mswDecorator<Result>(story: () => Result, context: StoryContext): Result {
  show(context)
  return story()
}

/** Puts these mocks in place of the story's. */
export function applyRequestHandlers(mocks: MocksParameter | undefined): void {
  const plan = planOf({ mocks }, {}, {})
  getWorker().scenario(null)
  getWorker().resetHandlers()
  carryOut(plan, getWorker())
}

/** The add-on, for the `addons` of `definePreview()`. */
export function standin(): Record<string, unknown> {
  return { loaders: [mswLoader], argsEnhancers: [frameStoryWithMocks] }
}

function running(): Running {
  if (!page[RUNNING]) initialize()
  return page[RUNNING]!
}

function show(context: StoryContext): boolean {
  const { stage, mock, clashes } = running()
  const mocks = clashes.watch(mock, context)
  Object.assign(context, { mocks, msw: mocks } satisfies MockContext)
  return stage.show(context)
}
