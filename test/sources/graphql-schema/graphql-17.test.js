import { runCases } from './run-cases.js'

await runCases(17, import.meta.url)
