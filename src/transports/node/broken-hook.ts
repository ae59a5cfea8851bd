import { StandinError } from '../../core/base/errors.ts'

/** The clients are caught by details that Node does not document, and that a release may change. */
export function brokenHook(client: string, symptom: string, cause?: unknown): StandinError {
  return new StandinError(
    'ERR_STANDIN_BROKEN_HOOK',
    `standin cannot intercept ${client} on Node ${process.versions.node}, because ${symptom}. Its requests would reach the real network. Update standin or use an earlier Node, and check that no other library has replaced or frozen ${client}.`,
    cause === undefined ? undefined : { cause },
  )
}
