// What a sample may use without declaring it: standin's own names, and the reader's code.
import type * as standin from 'standin'
import type * as node from 'standin/node'

declare global {
  const { bypass, delay, fault, http, HttpResponse, sse, ws }: typeof standin
  const setupServer: typeof node.setupServer
  const setupMocks: typeof import('standin/vitest').setupMocks
  const llm: typeof import('standin/llm').llm
  const z: typeof import('zod').z

  const server: node.SetupServer
  const worker: import('standin/browser').SetupWorker
  const mock: standin.MockApi
  const network: import('standin/playwright').ContextMock
  const db: standin.State<{ todos: string[] }>
  const user: Record<'click' | 'type', (...args: unknown[]) => Promise<void>>
  const pay: HTMLElement, clear: HTMLElement, input: HTMLElement, results: HTMLElement
  function searchFor(...queries: string[]): Promise<{ results: string[]; spinner: boolean }>
  function resultsFor(query: string): string[]
  const api: standin.GraphQLLink
  const chat: standin.WebSocketLink

  const handlers: standin.RequestHandler[]
  const teamHandlers: standin.RequestHandler[]
  const noBooks: standin.RequestHandler
  const failingBooks: standin.RequestHandler
  const failingAuthors: standin.RequestHandler
  const failingSearch: standin.RequestHandler
  function resolver(): undefined
  function saveProfile(): Promise<void>
  function checkOut(): Promise<void>
  type NewComment = { text: string }

  const __DEV__: boolean
  function importScripts(url: string): void
}
