import type { Command } from '../command.ts'

export const coverage: Command = {
  name: 'coverage',
  summary: 'Show the handlers and statuses that tests used, from a run with STANDIN_COVERAGE',
  positionals: ['<folder>'],
  options: {
    openapi: { value: 'document', summary: 'Also show which documented statuses were tested' },
    'base-url': { value: 'url', summary: "Where the tests call the document's API" },
    min: { value: 'percent', summary: 'Fail if a figure is below this' },
    json: { summary: 'Print JSON in place of the tables' },
    html: { value: 'file', summary: 'Also write the report as one page' },
  },
  async run(args) {
    // Loaded here, so that the other commands start without its parsers.
    const { reportCoverage } = await import('../coverage/run.ts')
    await reportCoverage(args)
  },
}
