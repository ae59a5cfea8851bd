// Merely naming `localStorage` throws where it is blocked, and writing throws where it is full.

export const KEYS = {
  choices: 'standin:devtools:choices',
  har: 'standin:devtools:har',
  dock: 'standin:devtools:dock',
  list: 'standin:devtools:list',
  log: 'standin:devtools:log',
  token: 'standin:devtools:token',
} as const

type Key = (typeof KEYS)[keyof typeof KEYS]

/** Traffic belongs to one tab, and should not outlast it. */
function storageOf(key: Key): Storage {
  return key === KEYS.log ? sessionStorage : localStorage
}

export function load(key: Key): string | undefined {
  try {
    return storageOf(key).getItem(key) ?? undefined
  } catch {
    return undefined
  }
}

/** Gives whether it was saved. With no text, it only removes what was there. */
export function save(key: Key, text: string | undefined): boolean {
  try {
    if (text === undefined) storageOf(key).removeItem(key)
    else storageOf(key).setItem(key, text)
    return true
  } catch {
    // Or a reload would bring back what the user has since changed.
    if (text !== undefined) save(key, undefined)
    return text === undefined
  }
}
