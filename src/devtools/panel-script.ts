// Built into `/__standin/panel.js`: the panel over the mock of the server that sent this script.
import { Channel } from './link/channel.ts'
import { RemoteLink } from './link/remote-link.ts'
import { mount } from './mount.ts'

const script = document.currentScript as HTMLScriptElement
const fillsPage = script.hasAttribute('data-fills-page')
// Made at once, so that the token has left the address before the app's router reads it.
const link = new RemoteLink(new Channel(script.src), !fillsPage)
const start = (): unknown => mount(link, { attach: keepInBody, fillsPage })

// Until the document is parsed, the end of the body is in the middle of the app's own markup.
if (document.readyState === 'loading') document.addEventListener('DOMContentLoaded', start)
else start()

/**
 * The end of the body is the one place where React, when it hydrates a whole document, accepts an
 * element that it did not render. A framework may still empty or replace the body, or `<html>`.
 */
function keepInBody(host: HTMLElement, signal: AbortSignal): void {
  const observer = new MutationObserver(attach)
  function attach(): void {
    if (!host.isConnected) document.body?.append(host)
    observer.disconnect()
    for (const parent of [document, document.documentElement, document.body]) {
      if (parent) observer.observe(parent, { childList: true })
    }
  }
  attach()
  signal.addEventListener('abort', () => observer.disconnect())
}
