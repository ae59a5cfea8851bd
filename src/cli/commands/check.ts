import type { Command } from '../command.ts'

export const check: Command = {
  name: 'check',
  summary: 'Compare mocks with a HAR file, an OpenAPI document or the real server',
  positionals: ['<mocks>'],
  options: {
    against: { value: 'truth', summary: 'A HAR file, an OpenAPI document or an origin' },
    strict: { summary: 'Fail on notes too, such as a field that only the server sends' },
    min: { value: 'percent', summary: 'Fail if fewer of the handlers could be compared' },
    json: { summary: 'Print JSON in place of the report' },
    ignore: { value: 'pointer', summary: 'Leave out a part of every body, such as /items/*/meta' },
    'base-url': { value: 'url', summary: 'Where the mocks have this API' },
    header: { value: 'line', short: 'H', isSecret: true, summary: 'Send a header: "Name: value"' },
    param: { value: 'name=value', summary: 'The value of a path parameter' },
    methods: { value: 'list', summary: 'What may be sent to an origin. The default is GET,HEAD' },
    rate: {
      value: 'number',
      summary: 'The most requests to an origin in a second. The default is 5',
    },
    timeout: { value: 'seconds', summary: 'How long to wait for an answer. The default is 10' },
  },
  async run(args) {
    // Loaded here, so that the other commands start without it.
    const { checkMocks } = await import('../check/run.ts')
    await checkMocks(args)
  },
}
