// The ESM build, the CommonJS build and other installed copies find each other's objects by these
// registered symbols.

/**
 * Raise the version when the shape of anything behind a symbol changes. Copies of different versions then
 * treat each other's handlers and responses as they treat msw's, through the public methods.
 */
export const VERSION = 'standin.2'

/** On a request handler: its options, and how its resolver is run. */
export const DECLARATION: unique symbol = /* @__PURE__ */ Symbol.for(`${VERSION}.declaration`)
/** On a built-in handler: how a scope indexes and matches it. */
export const ROUTE: unique symbol = /* @__PURE__ */ Symbol.for(`${VERSION}.route`)
/** In a resolution context: the scope's `Usage`, on its way through a subclass's `run()`. */
export const USAGE: unique symbol = /* @__PURE__ */ Symbol.for(`${VERSION}.usage`)
/** On a handler: takes a step of its life cycle for one scope. */
export const STEP: unique symbol = /* @__PURE__ */ Symbol.for(`${VERSION}.life-cycle-step`)
/**
 * On a handler: makes the same handler at another path. `group()` refuses a subclass that only
 * inherits the method.
 */
export const REDECLARE: unique symbol = /* @__PURE__ */ Symbol.for(`${VERSION}.redeclare`)
/**
 * On a WebSocket handler: its transport, so that a page without such a handler never loads the
 * transport.
 */
export const SOCKET_CLASS: unique symbol = /* @__PURE__ */ Symbol.for(`${VERSION}.socket-class`)
/** On a request handler: a WebSocket handler for the connections that no other handler takes. */
export const SOCKET_FALLBACK: unique symbol = /* @__PURE__ */ Symbol.for(
  `${VERSION}.socket-fallback`,
)
/** On a handler of GraphQL subscriptions: the method that offers the handler an operation. */
export const TAKE: unique symbol = /* @__PURE__ */ Symbol.for(`${VERSION}.take-subscription`)
/** On a handler that counts as used when it takes an operation, not when it gets a connection. */
export const MATCHES_OPERATIONS: unique symbol = /* @__PURE__ */ Symbol.for(
  `${VERSION}.matches-operations`,
)
/** On a WebSocket handler: what answers the handshake. */
export const ON_UPGRADE: unique symbol = /* @__PURE__ */ Symbol.for(`${VERSION}.on-upgrade`)
/** On a resolver's argument: its exchange. */
export const EXCHANGE: unique symbol = /* @__PURE__ */ Symbol.for(`${VERSION}.exchange`)
/** On an exchange: its scope, and the handlers that have matched it. */
export const VISIT: unique symbol = /* @__PURE__ */ Symbol.for(`${VERSION}.visit`)
/** In a connection's context: the mock behind the connection. */
export const HOST: unique symbol = /* @__PURE__ */ Symbol.for(`${VERSION}.connection-host`)
/** In a connection's context: which scopes count it among a link's clients. */
export const MEMBERSHIP: unique symbol = /* @__PURE__ */ Symbol.for(`${VERSION}.membership`)
/** On a connection: its GraphQL session. */
export const SESSION: unique symbol = /* @__PURE__ */ Symbol.for(`${VERSION}.graphql-session`)
/** On a journal entry: what conditions are compared with. */
export const FACTS: unique symbol = /* @__PURE__ */ Symbol.for(`${VERSION}.request-facts`)
/** On a server or worker: gives the handlers of its current scenario. */
export const SCENARIO_HANDLERS: unique symbol = /* @__PURE__ */ Symbol.for(
  `${VERSION}.scenario-handlers`,
)
/** On a handler: the OpenAPI operation that it answers, from which `standin check` learns what is optional. */
export const OPERATION: unique symbol = /* @__PURE__ */ Symbol.for(`${VERSION}.openapi-operation`)
/** On a `Request`: its twin in msw 1's syntax. */
export const CONVERTED: unique symbol = /* @__PURE__ */ Symbol.for(`${VERSION}.legacy.request`)
/** On a request in msw 1's syntax: the `Request` behind it. */
export const ORIGINAL: unique symbol = /* @__PURE__ */ Symbol.for(`${VERSION}.legacy.original`)
/** On the global object: the mock of Web Dev Server. */
export const WORKER: unique symbol = /* @__PURE__ */ Symbol.for(`${VERSION}.web-dev-server`)
/** On the global object: the calls of `setupMocks()` in a Vitest file. */
export const CALLS: unique symbol = /* @__PURE__ */ Symbol.for(`${VERSION}.vitest.calls`)
/** On the global object: the mocks that run in this dev server. */
export const DEV_SERVERS: unique symbol = /* @__PURE__ */ Symbol.for(`${VERSION}.dev-servers`)
/** On the global object: which mock `state()` belongs to. */
export const CURRENT_MOCKS: unique symbol = /* @__PURE__ */ Symbol.for(`${VERSION}.current-mocks`)
/** On the global object: the mock of Storybook. */
export const RUNNING: unique symbol = /* @__PURE__ */ Symbol.for(`${VERSION}.storybook`)

// The symbols below have no version. Each names a value whose shape has never changed, or a value
// that must exist only once, so that two copies do not patch the same thing twice.

/** On an `HttpResponse`: what it was made from. */
export const SOURCE: unique symbol = /* @__PURE__ */ Symbol.for('standin.response-source')
/** On a response of `fault()`: gives its verdict. On an error: marks a deliberate cut. */
export const FAULT: unique symbol = /* @__PURE__ */ Symbol.for('standin.fault')
/** On a request or socket: it is standin's plumbing, which tracers are not to see. */
export const OWN: unique symbol = /* @__PURE__ */ Symbol.for('standin.own-traffic')
/** On the global object: converts the bodies of a DOM emulator or a polyfill. */
export const BODY_CONVERTER: unique symbol = /* @__PURE__ */ Symbol.for('standin.body-converter')
/** On the global object: follows a resolver past an `await`, in Node. */
export const EXCHANGE_CONTEXT: unique symbol = /* @__PURE__ */ Symbol.for(
  'standin.exchange-context',
)
/** On a frame's window: its parent has taken charge of it. */
export const ADOPTED_FRAME: unique symbol = /* @__PURE__ */ Symbol.for('standin.adopted-frame')
/** On the global object: the patches that all servers in Node share. */
export const INTERCEPTION: unique symbol = /* @__PURE__ */ Symbol.for('standin.node.interception')
/** On the global object: the servers in React Native. */
export const LISTENING: unique symbol = /* @__PURE__ */ Symbol.for('standin.native-servers')
/** On the global object: the patches that all workers in a page share. */
export const PAGE_NETWORK: unique symbol = /* @__PURE__ */ Symbol.for('standin.page-network')
/** On a page's global object: asks a Playwright test before the page's own mocks. */
export const AHEAD: unique symbol = /* @__PURE__ */ Symbol.for('standin.ahead')
/**
 * As `AHEAD`, for a WebSocket. The script that sets both is sent as text, so it repeats the two
 * keys.
 */
export const SOCKETS_AHEAD: unique symbol = /* @__PURE__ */ Symbol.for('standin.sockets-ahead')
/** On Node's own global object: takes the patches off Node's modules. */
export const STOP_CONNECTIONS: unique symbol = /* @__PURE__ */ Symbol.for(
  'standin.node.stop-connections',
)
/** On the global object: `standin/register` has run. */
export const REGISTERED: unique symbol = /* @__PURE__ */ Symbol.for('standin.registered')
/** On the global object: this process was started through `share()`. */
export const IS_SHARED: unique symbol = /* @__PURE__ */ Symbol.for('standin.shared')
