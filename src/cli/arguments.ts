import { parseArgs, type ParseArgsConfig } from 'node:util'
import { nearestName } from '../core/base/option-check.ts'
import { CliError, type Arguments, type Command } from './command.ts'

/** Reads a command's arguments. As in msw, `--save`, `--no-save` and `--save false` all work. */
export function parseArguments(command: Command, args: readonly string[]): Arguments {
  const options: ParseArgsConfig['options'] = {}
  for (const [name, { value, short }] of Object.entries(command.options)) {
    options[name] = { type: value ? 'string' : 'boolean', ...(short && { short }) }
  }
  // Not strict, because its errors neither suggest a spelling nor fit on a line.
  const { tokens } = parseArgs({ args: [...args], options, strict: false, tokens: true })
  const positionals: string[] = []
  const values: Record<string, string> = {}
  const lists: Record<string, string[]> = {}
  const switches: Record<string, boolean> = {}

  for (let token; (token = tokens.shift());) {
    if (token.kind === 'positional') positionals.push(token.value)
    if (token.kind !== 'option') continue
    const name = token.name.replace(/^no-/, '')
    const isNegated = name !== token.name
    const option = Object.hasOwn(command.options, name) ? command.options[name] : undefined
    if (!option || (option.value && isNegated)) throw unknownOption(command, token.rawName)

    if (option.value) {
      if (!token.value || (!token.inlineValue && token.value.startsWith('--'))) {
        throw new CliError(`--${name} needs a value: --${name} <${option.value}>.`)
      }
      values[name] = token.value
      lists[name] = [...(lists[name] ?? []), token.value]
      continue
    }
    let setting = token.value
    const [next] = tokens
    if (setting === undefined && next?.kind === 'positional' && isBoolean(next.value)) {
      setting = next.value
      tokens.shift()
    }
    if (setting !== undefined && !isBoolean(setting)) {
      throw new CliError(`--${name} takes no "${setting}". Write --${name} or --no-${name}.`)
    }
    switches[name] = (setting !== 'false') !== isNegated
  }

  const extra = positionals[command.positionals.length]
  if (extra !== undefined) {
    const secret = Object.keys(values).find((name) => command.options[name]!.isSecret)
    if (secret)
      throw new CliError(`There are too many arguments. Put quotes round the value of --${secret}.`)
    throw new CliError(`"${extra}" is one argument too many. Put quotes round a path with spaces.`)
  }
  return { positionals, values, lists, switches }
}

function isBoolean(text: string): boolean {
  return text === 'true' || text === 'false'
}

function unknownOption({ name, options }: Command, given: string): CliError {
  const known = Object.keys(options).map((option) => `--${option}`)
  const nearest = nearestName(given, known)
  const hint = nearest ? `Did you mean ${nearest}?` : `It accepts: ${known.join(', ')}.`
  return new CliError(`${name} has no option ${given}. ${hint}`)
}
