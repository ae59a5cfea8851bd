import type { Reception } from '../http-server/http-server.ts'
import type { Site } from '../http-server/site.ts'
import { refuse } from './endpoints.ts'
import { controlRefusalOf, type ControlAccess } from './guard.ts'
import { CONTROL_PATH } from './paths.ts'

export function isControlUrl({ pathname }: URL): boolean {
  return `${pathname}/`.startsWith(CONTROL_PATH)
}

/** Puts the control API on a port, behind its guard. */
export function controlReception(
  api: (request: Request) => Promise<Response>,
  access: ControlAccess,
  startLog: Site['startLog'],
): Reception {
  return (url, incoming, outgoing) => ({
    origin: url.origin,
    async ask(request) {
      const log = startLog?.(request.method, url)
      const refusal = controlRefusalOf(url, incoming.headers, access)
      const response = refusal
        ? refuse(refusal.status, refusal.reason)
        : await api(request.createRequest())
      if (response.status === 401) response.headers.set('www-authenticate', 'Bearer')
      // The rest of a refused upload is not worth waiting for.
      if (!response.ok && !incoming.complete) outgoing.shouldKeepAlive = false
      // A client that polls would crowd everything else out of the log.
      if (refusal || request.method !== 'GET')
        log?.write(response.status, refusal?.reason ?? 'control')
      return { type: 'respond', response }
    },
    startReal() {
      throw new Error('The control API sends nothing on.')
    },
  })
}
