import type { Verdict } from '../../core/exchange/network.ts'
import { discardBody } from '../../core/http/response-copy.ts'

/** Lets go of what a verdict holds, when its client has left and nobody will carry it out. */
export function abandon(verdict: Verdict): void {
  if (verdict.type === 'respond') discardBody(verdict.response)
  if (verdict.type === 'pass') verdict.observe?.()
}
