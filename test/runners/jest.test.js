import { describe } from 'node:test'
import { checkRunner, installed } from './run.js'

for (const environment of ['node', 'jsdom']) {
  describe(`Jest in ${environment}`, () =>
    checkRunner([installed('jest/bin/jest.js'), '--json', '--runInBand', `--env=${environment}`]))
}
