// The reader's own files, as the samples import them.
declare module '*/handlers' {
  export const scenarios: Record<string, import('standin').RequestHandler[]>
  export const handlers: import('standin').RequestHandler[]
}
declare module '*/handlers.js' {
  export const scenarios: Record<string, import('standin').RequestHandler[]>
  export const handlers: import('standin').RequestHandler[]
}
declare module '*/mocks' {
  export const server: import('standin/native').SetupServer
}
declare module '*/mocks.js' {
  export const handlers: import('standin').RequestHandler[]
  export const server: import('standin/native').SetupServer
  export const mock: ReturnType<typeof import('standin/vitest').setupMocks>
}
declare module '*/mocks/server' {}
declare module '*/mocks/browser' {}
declare module '*/shelf.jsx' {
  export function Shelf(): null
}
declare module '*/mocks/vitest' {
  export const mock: ReturnType<typeof import('standin/vitest').setupMocks>
}
declare module '*/main' {}
declare module 'html-webpack-plugin'
declare module '@msw/data'
