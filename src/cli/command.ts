export interface Command {
  readonly name: string
  readonly summary: string
  /** The names of the arguments that it takes, for the help. The command checks for missing ones. */
  readonly positionals: readonly string[]
  readonly options: Readonly<Record<string, Option>>
  run(args: Arguments): void | Promise<void>
}

export interface Option {
  readonly summary: string
  /** A letter that stands for it, as in `-o`. */
  readonly short?: string
  /** What its value is called in the help. An option without one is a switch. */
  readonly value?: string
  /** Whether its value may be a credential, no part of which an error may quote. */
  readonly isSecret?: boolean
}

export interface Arguments {
  readonly positionals: readonly string[]
  readonly values: Readonly<Record<string, string>>
  /** Every value of each option, for those that may be given several times. */
  readonly lists: Readonly<Record<string, readonly string[]>>
  readonly switches: Readonly<Record<string, boolean>>
}

/** A problem that the user can put right. It is printed as one line, with no stack. */
export class CliError extends Error {}
