import { logError } from '../base/log.ts'
import { STEP } from '../base/symbols.ts'
import type { MaybePromise } from '../base/types.ts'
import { Usage } from './usage.ts'

/** The methods by which a handler hears of `resetHandlers()`, `restoreHandlers()` and `close()`. */
export type LifeCycleStep = 'reset' | 'restore' | 'dispose'

type Steppable = Partial<Record<LifeCycleStep, () => MaybePromise<void>>> & {
  /** Takes a step for one scope only. msw's own handlers have no such method. */
  [STEP]?(step: LifeCycleStep, usage: Usage | undefined): MaybePromise<void>
}

/** Never throws or rejects, so that one handler cannot keep the others from their turn. */
export function takeStep(
  handler: object,
  step: LifeCycleStep,
  usage: Usage | undefined,
): MaybePromise<void> {
  const target: Steppable = handler
  const report = (error: unknown): void => logError(`A handler's ${step}() threw.`, error)
  try {
    const pending = target[STEP] ? target[STEP](step, usage) : target[step]?.()
    // A handler from an early release of msw 2 has no `restore()`, only the flag `isUsed`.
    if (step === 'restore' && !target[STEP] && !target.restore)
      Object.assign(handler, { isUsed: false })
    return pending && Promise.resolve(pending).catch(report)
  } catch (error) {
    report(error)
  }
}
