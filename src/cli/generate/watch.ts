import { setTimeout as sleep } from 'node:timers/promises'
import { stampOf } from '../../documents/file-system.ts'
import { CliError } from '../command.ts'
import { generateModule, report, type Job } from './run.ts'

// Polling also sees a file that is replaced on saving, or that does not exist yet.
const POLL_MS = 100

/** The fault may be in a file that is not known yet, so a failure is tried again unprompted. */
const RETRY_MS = 500

/** Generates the module again whenever the document changes. A broken edit keeps the last good one. */
export async function watch(job: Job): Promise<never> {
  let files: readonly string[] = []
  let lastSaid: string | undefined
  const stamps = (): string => files.map((file) => `${file} ${stampOf(file)}`).join('\n')

  for (;;) {
    // Before reading, so that no edit can fall in between. A new file makes for one more round.
    const before = stamps()
    try {
      const outcome = await generateModule(job)
      const news = outcome.warnings.join('\n')
      if (outcome.isWritten || news !== lastSaid) report(outcome)
      files = outcome.files
      lastSaid = news
      while (stamps() === before) await sleep(POLL_MS)
    } catch (error) {
      if (!(error instanceof CliError)) throw error
      if (error.message !== lastSaid) console.error(`standin: ${error.message}`)
      lastSaid = error.message
      await sleep(RETRY_MS)
    }
  }
}
