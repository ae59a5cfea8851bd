// The reader's own files, as the samples import them.
declare module '*/handlers' {
  export const scenarios: Record<string, import('standin').RequestHandler[]>
  export const handlers: import('standin').RequestHandler[]
}
declare module '*/handlers.js' {
  export const api: import('standin/openapi').OpenApiMocks
  export const db: import('standin').State<{ todos: string[] }>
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
declare module '@connectrpc/connect-web'
declare module 'openai'
declare module '*/library_pb.js' {
  import type { Message } from '@bufbuild/protobuf'
  import type { GenMessage, GenService } from '@bufbuild/protobuf/codegenv2'

  type Book = GenMessage<Message<'library.v1.Book'> & { id: string; title: string }>
  type Line = GenMessage<Message<'library.v1.Line'> & { text: string }>
  export const Library: GenService<{
    getBook: { methodKind: 'unary'; input: Book; output: Book }
    read: { methodKind: 'server_streaming'; input: Line; output: Line }
    chat: { methodKind: 'bidi_streaming'; input: Line; output: Line }
  }>
}
declare module '*/mocks/vitest.js' {
  export const mock: ReturnType<typeof import('standin/vitest').setupMocks>
}
declare module '*/api.js' {
  export function listTodos(): Promise<string[]>
  export function addTodo(title: string): Promise<void>
}
declare module '*/mocks/jest.js' {
  export const mock: ReturnType<typeof import('standin/jest').setupMocks>
}
declare module '*/mocks/playwright.js' {
  type Fixtures = { network: import('standin/playwright').ContextMock }
  export const test: ReturnType<typeof import('@playwright/test').test.extend<Fixtures>>
  export const expect: typeof import('@playwright/test').expect
}
declare module '*/mocks/native.js' {
  export const server: import('standin/native').SetupServer
}
declare module '*/src/index.js' {}
