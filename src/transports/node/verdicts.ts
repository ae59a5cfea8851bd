import type { Verdict } from '../../core/network.ts'

/** Lets go of what a verdict holds, when its client has left and nobody will carry it out. */
export function abandon(verdict: Verdict): void {
  if (verdict.type === 'respond') verdict.response.body?.cancel().catch(() => {})
  if (verdict.type === 'pass') verdict.observe?.()
}
