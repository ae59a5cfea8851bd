import { readFileSync } from 'node:fs'
import { BUILT_WORKER } from '../transports/service-worker/worker-file.ts'

/** The worker file of the standin that this command belongs to. */
export function readWorkerScript(): string {
  return readFileSync(new URL(`../${BUILT_WORKER}`, import.meta.url), 'utf8')
}
