// The name "standin" does not resolve in a suite that has a package.json of its own.
export { WebSocketExtension } from '../../../dist/ws.mjs'
export * from '../../support/standin.js'
