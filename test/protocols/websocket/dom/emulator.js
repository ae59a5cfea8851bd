// Copies an emulator's classes onto Node's global object, as Vitest does, and runs the checks.
import { createRequire } from 'node:module'

const url = 'http://app.test/'
const window =
  process.argv[2] === 'jsdom'
    ? new (await import('jsdom')).JSDOM('', { url }).window
    : new (await import('happy-dom')).Window({ url })

const names = ['WebSocket', 'Blob', 'FileReader', 'document', 'location']
// jsdom's socket is built on undici's, which fails beside jsdom's `Event` with or without mocks.
if (process.argv[2] !== 'jsdom') names.push('EventTarget', 'Event', 'MessageEvent', 'CloseEvent')
if ('Request' in window) names.push('Request', 'Response', 'Headers')
for (const name of names) {
  Object.defineProperty(globalThis, name, { value: window[name], configurable: true })
}
for (const [title, check] of Object.entries(createRequire(import.meta.url)('./checks.cjs'))) {
  await check()
  console.log(`passed: ${title}`)
}
