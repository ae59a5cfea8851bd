import { runCases } from './run-cases.js'

await runCases(16, new URL('../../..', import.meta.url).href)
