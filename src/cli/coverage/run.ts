import { messageOf } from '../../core/base/errors.ts'
import { writeAtomically } from '../../documents/write.ts'
import { CliError, type Arguments } from '../command.ts'
import { readMinimum } from '../minimum.ts'
import { readBaseUrl } from '../operations/address.ts'
import { readApi } from '../operations/operation-finder.ts'
import { withUserErrors } from '../user-errors.ts'
import { operationCoverage } from './operation-coverage.ts'
import { toPage } from './page.ts'
import { readFolder } from './read-folder.ts'
import { figuresOf, toReport } from './report.ts'
import { toText } from './terminal.ts'

export function reportCoverage(args: Arguments): Promise<void> {
  return withUserErrors(() => run(args))
}

async function run({ positionals: [folder], values, switches }: Arguments): Promise<void> {
  if (!folder)
    throw new CliError('Name the folder that STANDIN_COVERAGE named: standin coverage <folder>.')
  const min = readMinimum(values.min)
  const baseUrl = readBaseUrl(values['base-url'])
  if (baseUrl !== undefined && !values.openapi) throw new CliError('--base-url needs --openapi.')

  const seen = readFolder(folder)
  const api = values.openapi ? await readApi(values.openapi, baseUrl) : undefined
  const report = toReport(seen.files, seen.handlers, api && operationCoverage(api, seen))
  console.log(switches.json ? JSON.stringify(report, null, 2) : toText(report))
  if (values.html) writePage(values.html, toPage(report))

  const low = figuresOf(report).filter(([, { percent }]) => percent < min)
  if (low.length === 0) return
  const figures = low.map(([name, { percent }]) => `${name.toLowerCase()}, at ${percent}%`)
  throw new CliError(`Below the minimum of ${min}%: ${figures.join(', and ')}.`)
}

function writePage(file: string, page: string): void {
  try {
    writeAtomically(file, page)
  } catch (error) {
    throw new CliError(`${file} cannot be written: ${messageOf(error)}. Give --html a file's path.`)
  }
}
