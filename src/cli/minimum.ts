import { CliError } from './command.ts'

/** The value of `--min`. */
export function readMinimum(given: string = '0'): number {
  const percent = /^\d+(\.\d+)?%?$/.test(given) ? Number.parseFloat(given) : Number.NaN
  if (percent <= 100) return percent
  throw new CliError(`--min takes a number from 0 to 100, but got "${given}".`)
}
