import { nextTurn } from '../base/real-timers.ts'
import type { MaybePromise } from '../base/types.ts'
import type { Verdict } from '../exchange/network.ts'
import { Call } from '../holding/held-call.ts'
import { holdsOf } from '../holding/holds.ts'
import { journalOf } from '../journal/journal.ts'
import { answerWith, crash, giveUp } from './answer.ts'
import type { Turn } from './passage.ts'

/** A real port may dispatch one request several times, but a gate must hold the request only once. */
const heldBefore = new WeakSet<object>()

/** Keeps a request at the newest gate that wants it. A batch is held whole. */
export function hold(turn: Turn): MaybePromise<Verdict | undefined> {
  return holdsOf(turn.scope).gates.length === 0 || turn.passage.isPart ? undefined : wait(turn)
}

async function wait(turn: Turn): Promise<Verdict | undefined> {
  const { passage, exchange, scope } = turn
  const { gates, calls } = holdsOf(scope)
  const request = exchange.incoming.readingOf ?? exchange.incoming
  for (const gate of heldBefore.has(request) ? [] : gates) {
    try {
      if (!(await gate.wants(exchange, scope))) continue
    } catch (error) {
      return crash(passage, 'A condition of hold()', error)
    }
    heldBefore.add(request)
    let delivery: Promise<void> | undefined
    const call = new Call(exchange, () => (delivery ??= delivered(turn)))
    calls.add(call)
    gate.take(call)
    const exit = await call.exit
    calls.delete(call)
    if (exit === 'aborted') return giveUp(passage, undefined)
    return exit === 'released' ? undefined : answerWith(turn, exit)
  }
  return undefined
}

async function delivered({ passage, exchange, mock, scope }: Turn): Promise<void> {
  // After a pass, the real server has yet to answer. A mocked answer is not awaited in the journal,
  // which would also wait for the upload to end.
  if ((await passage.verdict)!.type === 'pass')
    await journalOf(scope).whenAnswered(passage.recording)
  await exchange.incoming.delivered
  // A client on a connection reads the answer one turn of the event loop after it was written.
  await nextTurn()
  await nextTurn()
  await mock.arrivals?.()
}
