// Merely naming `localStorage` throws where it is blocked, and writing throws where it is full.

export const KEYS = {
  choices: 'standin:devtools:choices',
  har: 'standin:devtools:har',
  dock: 'standin:devtools:dock',
} as const

type Key = (typeof KEYS)[keyof typeof KEYS]

export function load(key: Key): string | undefined {
  try {
    return localStorage.getItem(key) ?? undefined
  } catch {
    return undefined
  }
}

/** Gives whether it was saved. With no text, it only removes what was there. */
export function save(key: Key, text: string | undefined): boolean {
  try {
    if (text === undefined) localStorage.removeItem(key)
    else localStorage.setItem(key, text)
    return true
  } catch {
    // Or a reload would bring back what the user has since changed.
    if (text !== undefined) save(key, undefined)
    return text === undefined
  }
}
