// Sends an answer, whole or as a stream, at the pace and with the mishap that the reply asks for.
import { web } from '../../core/base/platform.ts'
import { runFor } from '../../core/exchange/current-exchange.ts'
import { LONGEST_TIMEOUT, wait } from '../../core/exchange/delay.ts'
import type { Exchange } from '../../core/exchange/exchange.ts'
import { deliberateCut, fault } from '../../core/exchange/fault.ts'
import { pacedStream, type StreamStep } from '../../protocols/paced-stream.ts'
import { HttpResponse } from '../../core/http/http-response.ts'
import {
  EVENT_STREAM,
  type Answer,
  type Call,
  type ChatApi,
  type Frame,
  type Framing,
} from './api.ts'
import { refuse, toRefusal } from './refusal.ts'
import { Transcript } from './transcript.ts'
import type { LlmReply } from './types.ts'

export interface Delivery {
  readonly api: ChatApi
  readonly call: Call
  readonly answer: Answer
  readonly reply: LlmReply
  readonly pace: number
  readonly exchange: Exchange | undefined
}

/** It takes as long as the stream would have, and goes wrong in the nearest way. */
export async function sendWhole(delivery: Delivery): Promise<Response> {
  const { api, call, answer, reply, pace, exchange } = delivery
  const transcript = new Transcript(exchange)
  if (pace > 0) {
    const pause = (): Promise<void> =>
      wait(Math.min(pace * piecesToSend(delivery), LONGEST_TIMEOUT))
    await (exchange ? runFor(exchange, pause) : pause())
  }
  if (reply.failAfter !== undefined) return refuse(api, reply.error ?? 500, exchange)
  if (answer.isInterrupted) {
    transcript.publish({ interrupted: reply.cutAfter === undefined ? 'stalled' : 'cut' })
    return reply.cutAfter === undefined ? new Promise(() => {}) : fault('truncated')
  }
  transcript.finish(answer)
  return HttpResponse.json(api.whole!(answer, call))
}

export function sendStream(delivery: Delivery): Response {
  const { api, call, answer, pace } = delivery
  const framing = api.framing?.(call) ?? EVENT_STREAM
  const steps = stepsOf(delivery, framing)
  // With nothing to wait for, the events go as one text, which costs far less than a stream.
  const body = pace > 0 || answer.isInterrupted ? pacedStream(asBytes(steps)) : [...steps].join('')
  return new HttpResponse(body, { headers: framing.headers })
}

/** Gives text to send, and milliseconds to wait. */
function* stepsOf(delivery: Delivery, framing: Framing): Generator<string | number> {
  const { api, call, answer, reply, pace, exchange } = delivery
  const transcript = new Transcript(exchange)
  let framesSent = 0
  const encode = ({ data, event }: Frame): string => {
    if (data === undefined) return ''
    return framing.encode(
      typeof data === 'string' ? data : JSON.stringify(data),
      event,
      framesSent++,
    )
  }

  let piecesLeft = answer.isInterrupted ? piecesToSend(delivery) : Infinity
  let unsent = ''
  for (const frame of api.frames(answer, call)) {
    if (piecesLeft === 0 && !frame.isOpening) break
    if (frame.piece && pace > 0) {
      transcript.publish()
      yield* [unsent, pace]
      unsent = ''
    }
    unsent += encode(frame)
    if (!frame.piece) continue
    transcript.add(frame.piece)
    piecesLeft--
  }

  if (reply.failAfter !== undefined) {
    const error = toRefusal(reply.error ?? 500)
    transcript.publish({ error: { status: error.status, message: error.message } })
    const frames = api.failureFrames(error, answer, call, framesSent)
    yield* [unsent, frames.map(encode).join('') + (framing.end ?? '')]
  } else if (answer.isInterrupted) {
    transcript.publish({ interrupted: reply.cutAfter === undefined ? 'stalled' : 'cut' })
    yield unsent
    if (reply.cutAfter === undefined) yield Infinity
    throw deliberateCut('The stream was cut off, as "cutAfter" asked.')
  } else {
    transcript.finish(answer)
    yield unsent + (framing.end ?? '')
  }
}

function* asBytes(steps: Iterable<string | number>): Generator<StreamStep> {
  const encoder = new web.TextEncoder()
  for (const step of steps) if (step) yield typeof step === 'string' ? encoder.encode(step) : step
}

function piecesToSend({ answer, reply }: Delivery): number {
  const lists = [answer.reasoning, answer.text, ...answer.toolCalls.map(({ pieces }) => pieces)]
  const all = lists.reduce((sum, { length }) => sum + length, 0)
  return Math.min(all, reply.stallAfter ?? reply.cutAfter ?? reply.failAfter ?? all)
}
