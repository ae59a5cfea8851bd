// Giving text to the user, by clipboard or as a file.
import type { Session } from '../session.ts'
import { h } from './dom.ts'

export async function copy(
  session: Session,
  subject: string,
  text: string,
  caveat?: string,
): Promise<void> {
  const note = caveat ? ` ${caveat}` : ''
  try {
    await navigator.clipboard.writeText(text)
    session.say({ text: `Copied the ${subject}.${note}`, isWarning: Boolean(caveat) })
  } catch {
    // There is no clipboard on a plain-HTTP host, and a frame may be refused it.
    session.say({
      text: `The clipboard is not available.${note} Copy the ${subject} from here:`,
      toCopy: text,
    })
  }
}

const DOWNLOAD_MILLISECONDS = 60_000

export function download(name: string, content: object): void {
  const file = new Blob([JSON.stringify(content, null, 2)], { type: 'application/json' })
  const href = URL.createObjectURL(file)
  h('a', { href, download: name }).click()
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MILLISECONDS)
}
