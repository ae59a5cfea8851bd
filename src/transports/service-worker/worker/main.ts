import { IN_USE_LOCK } from '../lock-names.ts'
import { PROTOCOL, type Command, type Greeting } from '../protocol.ts'
import { answer } from './answer.ts'
import { isEmbedded } from './embedding.ts'
import { Hosts } from './hosts.ts'

declare const self: ServiceWorkerGlobalScope

/** How long a new page has to call `start()`. One that takes longer registers the worker again. */
const GRACE_MILLISECONDS = 3000

const hosts = new Hosts()

self.addEventListener('install', () => {
  if (!isEmbedded) void self.skipWaiting()
})

self.addEventListener('message', (event) => {
  if (!event.data?.standin) return
  event.stopImmediatePropagation()
  const greeting: Greeting = { protocol: PROTOCOL, clientId: (event.source as Client).id }
  event.waitUntil(obey(event.data).finally(() => event.ports[0]?.postMessage(greeting)))
})

self.addEventListener('fetch', (event) => {
  // An untrusted event is the copy that is meant for the app's listeners.
  if (!event.isTrusted) return
  if (event.request.destination === 'document' && !isEmbedded) {
    setTimeout(unregisterIfUnused, GRACE_MILLISECONDS)
  }
  const host = hosts.for(event)
  if (!host) return
  event.respondWith(Promise.resolve(host).then((found) => answer(event, found)))
})

async function obey(command: Command): Promise<void> {
  // An app's worker may be waiting for its tabs to close, and `start()` cannot.
  if (command.standin === 'hello') return void self.skipWaiting()
  await hosts.restored()
  if (command.standin === 'join') {
    hosts.add(command.lock)?.setInterest(command.interest)
    if (command.claim) await self.clients.claim()
  } else if (command.standin === 'leave') {
    hosts.remove(command.lock)
  } else if (command.standin === 'block') {
    hosts.byLock(command.lock)?.block(command.url)
  }
}

/** A worker outlives its project, and would otherwise sit in front of the next one on this port. */
function unregisterIfUnused(): void {
  void navigator.locks.request(IN_USE_LOCK, { ifAvailable: true }, async (isFree) => {
    if (isFree) await self.registration.unregister()
  })
}
