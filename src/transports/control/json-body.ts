import { messageOf } from '../../core/base/errors.ts'
import { invalidOption } from '../../core/base/option-check.ts'
import { readBytes } from '../../core/http/body.ts'
import { MOST_JSON_MEGABYTES } from '../../steering/wire.ts'

/** Anything deeper could not be written out again, as `GET routes` does. */
const MAX_DEPTH = 200

export class BodyTooLarge extends Error {}

/** Reads JSON whatever the request's type says, because `curl -d` calls it a form. */
export async function readJson(
  { headers, body }: Request,
  megabytes: number = MOST_JSON_MEGABYTES,
  advice: string = 'Serve a larger answer from a handler.',
): Promise<unknown> {
  const mostBytes = megabytes * 2 ** 20
  const tooLarge = (): Error => new BodyTooLarge(`The body is over ${megabytes} MB. ${advice}`)
  if (Number(headers.get('content-length')) > mostBytes) throw tooLarge()
  if (!body) throw invalidOption('The request has no body. Send JSON.')
  const bytes = await readBytes(body, mostBytes).catch((error: unknown) => {
    throw error instanceof RangeError ? tooLarge() : error
  })
  let value: unknown
  try {
    value = JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(bytes))
  } catch (error) {
    throw invalidOption(`The body is not JSON in UTF-8: ${messageOf(error)}.`)
  }
  if (isDeeperThan(value, MAX_DEPTH)) {
    throw invalidOption(
      `The JSON is nested more than ${MAX_DEPTH} deep. Send such a body as a string.`,
    )
  }
  return value
}

function isDeeperThan(value: unknown, depth: number): boolean {
  if (typeof value !== 'object' || value === null) return false
  return depth === 0 || Object.values(value).some((member) => isDeeperThan(member, depth - 1))
}
