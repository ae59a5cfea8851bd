import type { Command } from '../command.ts'

export const serve: Command = {
  name: 'serve',
  summary: 'Serve handlers, an OpenAPI document, a GraphQL schema or a HAR file on a port',
  positionals: ['<file>'],
  options: {
    port: { value: 'number', summary: 'The port, or 0 for any free one. The default is 4010' },
    host: { value: 'address', summary: 'Listen here, and not only on this machine' },
    proxy: { value: 'origin', summary: 'Send what the mocks do not answer to this server' },
    record: { value: 'file', summary: 'Add what the proxy answers to this HAR file' },
    cors: {
      value: 'origins',
      summary: 'The pages that may call it: "local" (default), a list, "*" or "off"',
    },
    'allow-hosts': { value: 'names', summary: "Public names that lead here, such as a tunnel's" },
    cert: { value: 'file', summary: 'Speak TLS, with this certificate' },
    key: { value: 'file', summary: "The certificate's private key" },
    seed: { value: 'seed', summary: 'Other data, for an OpenAPI document or a GraphQL schema' },
    stateful: { summary: "Let an OpenAPI document's collections remember changes" },
    security: { summary: 'Answer 401 where an OpenAPI document requires a missing credential' },
    'documented-errors': { summary: "Answer a bad request with the OpenAPI document's own body" },
    watch: { summary: 'Reload when a file changes. On by default: --no-watch turns it off' },
  },
  async run(args) {
    // Loaded here, so that the other commands start without it.
    const { startServer } = await import('../serve/start-server.ts')
    await startServer(args)
  },
}
