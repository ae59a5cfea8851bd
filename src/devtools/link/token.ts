// The token that a mock asks for off loopback. It comes in the fragment, which no server sees.
import { readVersioned } from '../../steering/choices-format.ts'
import { KEYS, load, save } from '../choices/storage.ts'

export const TOKEN_MARK = 'standin-token='

/** Takes a token out of the address bar, so that no link or screenshot has it, and saves it. */
export function takeToken(): string | undefined {
  const parts = location.hash.slice(1).split('&')
  const given = parts.findLast((it) => it.startsWith(TOKEN_MARK))
  if (given === undefined) return undefined
  const url = new URL(location.href)
  url.hash = parts.filter((it) => !it.startsWith(TOKEN_MARK)).join('&')
  history.replaceState(history.state, '', url)
  // A plus sign in a token is no space.
  const token = new URLSearchParams(given.replaceAll('+', '%2B')).values().next().value!
  save(KEYS.token, JSON.stringify({ version: 1, token }))
  return token
}

export function savedToken(): string | undefined {
  try {
    return String(readVersioned(load(KEYS.token) ?? '').token)
  } catch {
    return undefined
  }
}
