import { Console } from 'node:console'
import { isHttpUrl } from '../../core/http/url.ts'
import { readDocument } from '../../documents/read.ts'
import { CliError, type Arguments } from '../command.ts'
import { readApi } from '../operations/operation-finder.ts'
import { printProblem } from '../serve/output.ts'
import { describeFailure, kindOf, readMocks } from '../serve/runner/load.ts'
import { withUserErrors } from '../user-errors.ts'
import { Mocks } from './mocks.ts'
import { readOptions, type CheckOptions } from './options.ts'
import { shortfallOf, toReport, toText } from './report.ts'
import type { Results } from './results.ts'
import { checkAgainstDocument } from './truths/document.ts'
import { checkAgainstHar } from './truths/har.ts'
import { checkAgainstOrigin } from './truths/origin.ts'
import { readRecording, type Recorded } from './truths/recorded.ts'

type Check = (mocks: Mocks, ownRequests: readonly Recorded[] | undefined) => Promise<Results>

export async function checkMocks(args: Arguments): Promise<void> {
  const options = readOptions(args)
  // What the mocks print must not get into the JSON.
  globalThis.console = new Console(process.stderr)
  try {
    await withUserErrors(() => run(options, args))
  } catch (error) {
    if (!(error instanceof CliError)) throw error
    printProblem(error.message)
    process.exitCode = 1
  }
  // The mocks may have left a timer running.
  for (const stream of [process.stdout, process.stderr]) {
    await new Promise((resolve) => stream.write('', resolve))
  }
  process.exit()
}

async function run(options: CheckOptions, args: Arguments): Promise<void> {
  const check = await openTruth(options, args)
  // A made-up request may break a contract, and only the answer matters here.
  const { handlers } = await readMocks(options.mocks, {
    validate: false,
    hooks: 'check-hooks.mjs',
  }).catch((error: unknown) => {
    throw new CliError(describeFailure(error))
  })
  const { kind, content } = await identify(options.mocks)
  const ownRequests = kind === 'har' ? await readRecording(content) : undefined

  const results = await check(new Mocks(handlers, options.timeoutSeconds), ownRequests)
  const report = toReport(handlers, results, options)
  process.stdout.write(`${options.isJson ? JSON.stringify(report, null, 2) : toText(report)}\n`)
  if (!report.ok) process.exitCode = 1
  const shortfall = shortfallOf(report.totals, options)
  if (shortfall) throw new CliError(shortfall)
}

async function openTruth(options: CheckOptions, { values }: Arguments): Promise<Check> {
  const { against, baseUrl } = options
  const refuse = (truth: string, ...names: string[]): void => {
    const given = names.find((name) => name in values)
    if (given) throw new CliError(`--${given} has no effect against ${truth}. Leave it out.`)
  }
  if (/^(localhost|[\d.]{7,}|[\w.-]+(?=:\d))(:\d+)?\/?$/.test(against)) {
    throw new CliError(`An origin starts with http:// or https://, as in http://${against}.`)
  }
  const url =
    isHttpUrl(against.toLowerCase()) && URL.canParse(against) ? new URL(against) : undefined
  if (url?.username || url?.password) {
    throw new CliError('--against takes no credentials in its URL. Give them with --header.')
  }
  if (url?.pathname.endsWith('/')) {
    if (url.search) throw new CliError('--against takes no query after an origin. Leave it out.')
    return (mocks, ownRequests) => checkAgainstOrigin(mocks, ownRequests, url, options)
  }

  const { kind, content } = await identify(against).catch((error: unknown) => {
    if (!url) throw error
    throw new CliError(
      `${describeFailure(error)} If it is the API itself, end the URL with a slash.`,
    )
  })
  if (kind === 'har') {
    refuse('a HAR file', 'methods', 'rate', 'base-url')
    const recording = await readRecording(content)
    return (mocks) => checkAgainstHar(mocks, recording, options)
  }
  if (kind === 'openapi') {
    refuse('a document', 'methods', 'rate')
    const api = await readApi(against, baseUrl)
    return (mocks, ownRequests) => checkAgainstDocument(mocks, ownRequests, api, options)
  }
  const advice =
    kind === 'graphql'
      ? ' For a GraphQL schema, use fromSchema(schema).check(handlers) in your tests.'
      : ''
  throw new CliError(`--against takes a HAR file, an OpenAPI document or an origin.${advice}`)
}

/** `content` is a file's path, so that errors name it, or the text of a download. */
async function identify(source: string): Promise<{ kind: string; content: string }> {
  const { text, url } = await readDocument(source)
  return { kind: kindOf(url.pathname, text), content: url.protocol === 'file:' ? source : text }
}
