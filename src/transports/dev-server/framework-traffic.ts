// What frameworks request for themselves. Handlers never see it, so it is never a miss.
import type { IncomingMessage } from 'node:http'

/** Telemetry, checks for a newer version, and the fonts that a framework copies into the app. */
const TOOL_ADDRESSES =
  /^https:\/\/(telemetry\.(nextjs\.org|astro\.build|nuxt\.com)|fonts\.(googleapis|gstatic)\.com)\/|\/-\/package\/next\/dist-tags$|^https?:\/\/[^/]*registry[^/]*\/(.*\/)?(astro|nuxt|@nuxt\/[\w-]+)(\/latest)?$/

/** Modules, hot updates and the data of a page that the client's router is about to show. */
const FRAMEWORK_PATHS =
  /\/(_next|_nuxt|_astro|_actions|_server-islands|_app\/remote|@vite|@id|@fs|node_modules)\/|\/__(next|nuxt|vite|devtools|manifest|open-in-editor|data\.json)|\/_payload\.json$|\.data$/

const FRAMEWORK_HEADERS = ['rsc', 'next-action', 'x-nextjs-data', 'x-sveltekit-action']

export function isToolAddress(address: string): boolean {
  return TOOL_ADDRESSES.test(address)
}

/** For a request that has come to the dev server. */
export function isForFramework({ pathname }: URL, headers: IncomingMessage['headers']): boolean {
  return (
    FRAMEWORK_PATHS.test(pathname) ||
    FRAMEWORK_HEADERS.some((name) => name in headers) ||
    (headers['sec-websocket-protocol'] ?? '').startsWith('vite-') ||
    headers.accept === 'text/x-vite-ping'
  )
}
