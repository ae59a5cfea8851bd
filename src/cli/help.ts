import type { Command } from './command.ts'

type Row = readonly [term: string, summary: string]

export function mainHelp(commands: readonly Command[]): string {
  return [
    'Usage: standin <command> [options]',
    section(
      'Commands',
      commands.map((command) => [synopsisOf(command), command.summary]),
    ),
    section('Options', [
      ['-h, --help', 'Show this help, or that of a command'],
      ['-v, --version', 'Show the version'],
    ]),
  ].join('\n\n')
}

export function commandHelp(command: Command): string {
  const options = Object.entries(command.options).map(([name, { short, value, summary }]): Row => [
    `${short ? `-${short}, ` : ''}--${name}${value ? ` <${value}>` : ''}`,
    summary,
  ])
  return [
    `Usage: standin ${synopsisOf(command)} [options]`,
    `${command.summary}.`,
    section('Options', [...options, ['-h, --help', 'Show this help']]),
  ].join('\n\n')
}

function synopsisOf({ name, positionals }: Command): string {
  return [name, ...positionals].join(' ')
}

function section(title: string, rows: readonly Row[]): string {
  const width = Math.max(...rows.map(([term]) => term.length))
  const lines = rows.map(([term, summary]) => `  ${term.padEnd(width)}  ${summary}`)
  return [`${title}:`, ...lines].join('\n')
}
