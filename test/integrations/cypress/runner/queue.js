// Cypress's command queue, by the rules in its documentation. Calling a command only enqueues it.
// A command that enqueues others yields what they yield. Queries and assertions link up, and are
// tried again together until they pass.

const RETRY_MILLISECONDS = 20
const CHAIN = Symbol('chain')

export const config = {
  defaultCommandTimeout: 20_000,
  requestTimeout: 20_000,
  responseTimeout: 30_000,
  pageLoadTimeout: 60_000,
}

const definitions = new Map()
let enqueued = []

/** `kind` is `'query'`, `'parent'`, or `'child'` for a command that gets the subject first. */
export function define(name, kind, run) {
  definitions.set(name, { kind, run })
}

function chainOn(chain) {
  return new Proxy(
    {},
    {
      get(_, name) {
        if (name === CHAIN) return true
        if (!definitions.has(name)) return undefined
        return (...args) => {
          const own = chain ?? { subject: () => undefined }
          enqueued.push({ ...definitions.get(name), name, args, chain: own })
          return chainOn(own)
        }
      },
    },
  )
}

export const cy = chainOn()

/** Calls a function, and then runs the commands that it enqueued. Gives a getter of its subject. */
export async function perform(name, callback, timeout = config.defaultCommandTimeout) {
  const commands = (enqueued = [])
  const result = callback()
  enqueued = []
  if (commands.length === 0) {
    const value = await within(timeout, result, name)
    return value === undefined ? undefined : () => value
  }
  if (result !== undefined && !result?.[CHAIN]) {
    throw new Error(`${name} enqueued commands, and also returned a value or a promise.`)
  }
  for (const command of commands) await execute(command)
  return commands.at(-1).chain.subject
}

async function execute({ kind, run, name, args, chain }) {
  const previous = chain.subject
  if (kind === 'query') {
    const next = () => run(previous(), ...args)
    next.timeout = args.find((it) => it?.timeout)?.timeout ?? previous.timeout
    chain.subject = next
    return void (await retry(next, next.timeout ?? config.defaultCommandTimeout))
  }
  const given = kind === 'child' ? [previous(), ...args] : args
  const timeout = name === 'then' ? args[0].timeout : undefined
  const subject = await perform(`cy.${name}()`, () => run(...given), timeout)
  const [kept] = given
  chain.subject = subject ?? (() => (kind === 'child' ? kept : undefined))
}

async function retry(attempt, timeout) {
  const deadline = performance.now() + timeout
  for (;;) {
    try {
      return attempt()
    } catch (error) {
      if (error.isFinal || performance.now() > deadline) throw error
      await new Promise((resolve) => setTimeout(resolve, RETRY_MILLISECONDS))
    }
  }
}

function within(timeout, result, name) {
  return new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error(`${name} timed out after ${timeout} ms.`)), timeout)
    Promise.resolve(result).then(resolve, reject)
  })
}
