import assert from 'node:assert/strict'
import { describe, test } from 'node:test'
import { cases, casesOfMsw2, casesOfMsw3 } from './cases.js'
import { differences } from './differences.js'
import { createContext } from './support.js'

const VERSIONS = {
  msw2: {
    cases: { ...cases, ...casesOfMsw2 },
    names: { unhandledOption: 'onUnhandledRequest', connectionEvent: 'connection' },
  },
  msw3: {
    cases: { ...cases, ...casesOfMsw3 },
    names: { unhandledOption: 'onUnhandledFrame', connectionEvent: 'websocket:connection' },
  },
}

/** Runs the cases of one version of msw against a library, in that version's names. */
export function defineCases(title, version, library, createSocket) {
  const { cases, names } = VERSIONS[version]
  describe(title, { timeout: 15_000 }, () => {
    for (const [name, run] of Object.entries(cases)) {
      test(name, (t) => run(createContext(t, { ...library, ...names }, createSocket)))
    }
  })
}

export function defineDifferences(name, library) {
  const { names } = VERSIONS[name] ?? VERSIONS.msw2
  describe(`${name}: deliberate differences`, { timeout: 15_000 }, () => {
    for (const { title, run, ...outcomes } of differences.filter((each) => name in each)) {
      test(title, async (t) => {
        if (name !== 'standin') assert.notDeepEqual(outcomes[name], outcomes.standin)
        assert.deepEqual(await run(createContext(t, { ...library, ...names })), outcomes[name])
      })
    }
  })
}
