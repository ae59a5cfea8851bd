import type { Request, Route } from '@playwright/test'
import { web } from '../../core/base/platform.ts'
import type { Pass } from '../../core/exchange/network.ts'
import type { HeaderEdits } from '../../core/http/headers.ts'
import { HttpResponse } from '../../core/http/http-response.ts'
import { editLines } from '../node/raw-headers.ts'

/** Hands a request to the routes that were added earlier, and then to the network. */
export async function passOn(route: Route, pass: Pass): Promise<void> {
  const request = route.request()
  reportResponse(request, pass)
  await route.fallback(overridesFor(request, pass.headerEdits))
}

/** Tells the journal what a request gets that the handlers have not answered. */
export function reportResponse(request: Request, { observe, wantsBody }: Pass): void {
  if (observe) realResponseTo(request, wantsBody).then(observe, () => observe())
}

function overridesFor(request: Request, edits: HeaderEdits): { headers?: Record<string, string> } {
  if (edits.size === 0) return {}
  return { headers: Object.fromEntries(editLines(Object.entries(request.headers()), edits)) }
}

async function realResponseTo(
  request: Request,
  wantsBody: Pass['wantsBody'],
): Promise<Response | undefined> {
  const real = await request.response()
  if (!real) return undefined
  const headers = new web.Headers(real.headers())
  // The browser forgets a body when its page moves on, so it is fetched now.
  const start = async (controller: ReadableStreamDefaultController): Promise<void> => {
    controller.enqueue(await real.body())
    controller.close()
  }
  const isRedirect = headers.has('location') && real.status() >= 300
  const body =
    !isRedirect && (wantsBody?.(headers) ?? true) ? new web.ReadableStream({ start }) : null
  return new HttpResponse(body, { status: real.status(), headers })
}
