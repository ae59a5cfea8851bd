import { StandinError } from '../../core/base/errors.ts'
import { ADOPTED_FRAME } from '../../core/base/symbols.ts'
import { createMock } from '../../core/mock/create-mock.ts'
import type { MockApi } from '../../core/mock/mock-api.ts'
import { setupWorker, workerOf, type SetupWorker } from '../../transports/browser/setup-worker.ts'
import { startOptionRules, type StartOptions } from '../../transports/browser/start-options.ts'
import { readArguments } from '../shared/setup-arguments.ts'
import { addCommands, type HandlerMakers } from './commands.ts'

export function setUpCypress(makers: HandlerMakers, args: readonly unknown[]): MockApi {
  if (typeof Cypress === 'undefined') {
    throw new StandinError(
      'ERR_STANDIN_WRONG_RUNTIME',
      'setupMocks() from "standin/cypress" runs in the browser. Call it in a support file such as cypress/support/e2e.js, and not in cypress.config.js.',
    )
  }
  const { options, handlers } = readArguments<StartOptions>(args, startOptionRules(), 'warn')
  const inside = createMock('setupMocks', handlers)
  const api = workerOf(inside)
  const beneath = setupWorker()
  const forgetRoutes = addCommands(makers, { api, inside, beneath })
  Cypress.Commands.add('mocks', () => cy.wrap<MockApi>(api, { log: false }))

  before('standin', () => {
    // Here too, because a browser may ask for a page's scripts before the page runs anything.
    cy.window({ log: false }).then(adopt)
    const timeout = Cypress.config('pageLoadTimeout')
    cy.wrap(null, { log: false }).then({ timeout }, () => start(api, beneath, options))
  })
  Cypress.on('window:before:load', adopt)
  // Ahead of every hook: a `before` must not meet the last test's mocks, nor lose its own.
  Cypress.on('test:before:run', () => {
    forgetRoutes()
    beneath.reset()
    api.reset()
  })
  return api
}

/** The app's frame is beside the spec's, so the worker would not bring its requests here. */
function adopt(app: Window): void {
  // In a component test the two are one.
  if (app === window) return
  // Cypress makes `app.frameElement` null, so that an app cannot tell that it is in a frame.
  const frames = [...app.parent.document.querySelectorAll('iframe')]
  const frame = frames.find(({ contentWindow }) => contentWindow === app)
  if (!frame) {
    throw new StandinError(
      'ERR_STANDIN_WORKER',
      "The app's frame was not found in Cypress's page, so its requests cannot be mocked. This version of Cypress is not supported: use cy.intercept().",
    )
  }
  Object.assign(document, { [ADOPTED_FRAME]: frame })
}

async function start(api: SetupWorker, beneath: SetupWorker, options: StartOptions): Promise<void> {
  const isEndToEnd = Cypress.testingType === 'e2e'
  if (isEndToEnd && !Cypress.config('baseUrl')) {
    throw new StandinError(
      'ERR_STANDIN_WORKER',
      "Set baseUrl in the Cypress configuration. Without it the spec does not run on the app's origin, where the worker must be.",
    )
  }
  const silent = {
    onUnhandledFrame: 'bypass',
    quiet: true,
    cookies: false,
    journal: false,
  } as const
  // The newest is asked first.
  await beneath.start({ ...options, ...silent })
  const registration = await api.start(options)
  if (registration || !isEndToEnd) return
  throw new StandinError(
    'ERR_STANDIN_WORKER',
    "The app's frame can be mocked only through a Service Worker, and there is none. Serve the app on localhost or HTTPS with the worker file at its root, and leave the option transport out.",
  )
}
