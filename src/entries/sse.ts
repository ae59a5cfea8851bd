export type { ServerSentEventMessage } from '../protocols/sse/message.ts'
export type {
  ServerSentEventResolver,
  ServerSentEventResolverExtras,
} from '../protocols/sse/resolver.ts'
export { sse, type ServerSentEventRequestHandler } from '../protocols/sse/sse.ts'
