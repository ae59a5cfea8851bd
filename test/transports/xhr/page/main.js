import { cases } from '../../contract/cases.js'
import { respond } from '../routes.js'
import { behaviours } from './behaviours.js'
import { scenarios } from './scenarios.js'
import { xhrFetch } from './xhr-fetch.js'

const { http, passthrough, mocking } = globalThis.standin
const real = `${location.origin}/contract`

const modes = {
  native: (run) => run(real),
  passed: (run) => mocking([http.all('*', passthrough)], () => run(real)),
  // Another origin, and no CORS headers.
  mocked: (run) =>
    mocking([http.all('*', ({ request }) => respond(request))], () =>
      run('https://api.test/contract'),
    ),
}

const kinds = {
  contract: (name, mode) =>
    modes[mode]((base) => cases.find((it) => it.name === name).run(xhrFetch, base)),
  scenario: (name, mode) => modes[mode](scenarios[name]),
  behaviour: (name) => behaviours[name].run(real),
}

const nativeSend = XMLHttpRequest.prototype.send

globalThis.runInPage = async (kind, name, mode) => {
  if (XMLHttpRequest.prototype.send !== nativeSend) throw new Error('An earlier test never ended.')
  return JSON.stringify(await kinds[kind](name, mode))
}
