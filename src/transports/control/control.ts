// The control channel: all that a mock answers under `/__standin/`, for the panel and for programs.
import type { Mock } from '../../core/dispatch/mock.ts'
import { toHandlers, type HandlerList } from '../../core/handlers/handler-list.ts'
import { toScenarios } from '../../core/mock/mock-api.ts'
import { dispatchAgain } from '../../steering/dispatch-again.ts'
import type { Chosen } from './chosen.ts'
import { routerOf } from './endpoints.ts'
import { panelEndpoints, type SendAgain } from './panel-endpoints.ts'
import { panelFiles } from './panel-files.ts'
import { publicEndpoints } from './public-endpoints.ts'
import { SteeredMock, type SteeredOptions } from './steered-mock.ts'

export interface ControlOptions extends SteeredOptions {
  /** Left out, the request is put to the mock directly, and goes to the real server if it passes. */
  readonly sendAgain?: SendAgain
}

export interface Control {
  /** Answers a request under `CONTROL_PATH`. It checks nobody's right to ask. */
  answer(request: Request): Promise<Response>
  /** The choices and the journal stay. If either argument is not valid, it throws and changes nothing. */
  replaceHandlers(handlers: HandlerList, scenarios?: Readonly<Record<string, HandlerList>>): void
  /** The panel shows the text until it is cleared. It is for an edit of the handlers that is broken. */
  setProblem(text: string | undefined): void
  /** Takes over what `onChange` was given in an earlier process. */
  resume(chosen: Chosen): void
}

export function createControl(mock: Mock, options: ControlOptions = {}): Control {
  const steered = new SteeredMock(mock, options)
  const { sendAgain = (request, isFromPage) => dispatchAgain(mock, request, isFromPage) } = options
  return {
    answer: routerOf(publicEndpoints(steered), {
      ...panelFiles(),
      ...panelEndpoints(steered, sendAgain),
    }),
    replaceHandlers: (handlers, scenarios) =>
      steered.replaceHandlers(toHandlers('handlers', [handlers]), toScenarios(scenarios ?? {})),
    setProblem: (text) => steered.setProblem(text),
    resume: (chosen) => steered.resume(chosen),
  }
}
