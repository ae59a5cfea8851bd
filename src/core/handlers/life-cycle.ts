import { logError } from '../log.ts'
import type { MaybePromise } from '../types.ts'
import type { Usage } from './usage.ts'

/** The methods by which a handler hears of `resetHandlers()`, `restoreHandlers()` and `close()`. */
export type LifeCycleStep = 'reset' | 'restore' | 'dispose'

/** Takes a step on one scope's behalf. Registered, so that it works across copies of standin. */
export const STEP: unique symbol = Symbol.for('standin.life-cycle-step')

type Steppable = Partial<Record<LifeCycleStep, () => MaybePromise<void>>> & {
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
    // Early releases of msw 2 have only the flag.
    if (step === 'restore' && !target[STEP] && !target.restore)
      Object.assign(handler, { isUsed: false })
    return pending && Promise.resolve(pending).catch(report)
  } catch (error) {
    report(error)
  }
}
