import type { CookieStorage } from '../../core/cookies/cookie-jar.ts'
import type { Cookie } from '../../core/cookies/cookie.ts'

const KEY = 'standin:cookies'
const VERSION = 1

/**
 * Keeps the jar in `localStorage`, so that it survives reloads and tabs share it, as with real
 * cookies. Where storage is full or blocked, the jar lasts as long as the page.
 */
export function localCookieStorage(): CookieStorage {
  let cookies: readonly Cookie[] = []
  /** The stored text that `cookies` is in step with. A change in it was someone else's. */
  let seen: string | null = null

  return {
    read(): readonly Cookie[] {
      try {
        const text = localStorage.getItem(KEY)
        if (text !== seen) cookies = parse(text)
        seen = text
      } catch {
        // Blocked.
      }
      return cookies
    },
    write(next): void {
      cookies = next
      const text = JSON.stringify({ version: VERSION, cookies: next })
      try {
        seen = null
        localStorage.setItem(KEY, text)
        seen = text
      } catch {
        // What is stored is stale now, and would bring an old login back after a reload.
        forget()
      }
    },
  }
}

function forget(): void {
  try {
    localStorage.removeItem(KEY)
  } catch {
    // Blocked, so nothing was stored.
  }
}

/** What is corrupt, or from another version, counts as empty. */
function parse(text: string | null): Cookie[] {
  try {
    const { version, cookies } = JSON.parse(text ?? '')
    return version === VERSION ? cookies.filter(isCookie) : []
  } catch {
    return []
  }
}

function isCookie(value: Partial<Cookie> | null): boolean {
  return [value?.name, value?.value, value?.domain, value?.path].every(
    (field) => typeof field === 'string',
  )
}
