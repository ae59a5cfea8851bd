import assert from 'node:assert/strict'
import { registerHooks } from 'node:module'
import { test } from 'node:test'

/** Runs the cases with, for every importer, the `graphql` that is installed for `parentURL`. */
export async function runCases(major, parentURL) {
  registerHooks({
    resolve: (specifier, context, next) =>
      next(specifier, specifier === 'graphql' ? { ...context, parentURL } : context),
  })
  const { versionInfo } = await import('graphql')
  test(`this run is on graphql ${major}`, () => assert.equal(versionInfo.major, major))
  for (const topic of ['data', 'resolvers', 'operations', 'subscriptions', 'sources', 'check']) {
    await import(`./cases/${topic}.js`)
  }
}
