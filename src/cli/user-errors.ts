import { bareMessageOf, StandinError } from '../core/base/errors.ts'
import { CliError } from './command.ts'

/** Runs a command's work. What standin says of a user's file is printed as one line, with no stack. */
export async function withUserErrors(work: () => Promise<void>): Promise<void> {
  try {
    await work()
  } catch (error) {
    throw error instanceof StandinError ? new CliError(bareMessageOf(error)) : error
  }
}
