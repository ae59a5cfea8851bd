import type { Entry } from '../log/entry.ts'
import { isRedacted, type ArchiveRequest, type Content, type FormPart } from './archive.ts'
import { lightEntry } from './light-entry.ts'
import { printableText, printfOf, quote, wordOf } from './shell-words.ts'
import { writeHar } from './write-har.ts'

/** These describe the body as the browser sent it, or the connection, and curl sets its own. */
const LEFT_TO_CURL = /^(content-(length|encoding)|accept-encoding|host|connection)$/
/** Linux refuses an argument of over 128 kB. */
const LONGEST_ARGUMENT = 100_000
const MOST_EARLIER_ENTRIES = 100

interface Payload {
  readonly bytes: Uint8Array
  readonly contentType: string
}

/** `before` are the requests that led up to it, whose answers may have handed out its credentials. */
export async function curlOf(
  entry: Entry,
  before: readonly Entry[],
): Promise<{ command: string; caveat: string }> {
  const { log } = await writeHar([...before.slice(-MOST_EARLIER_ENTRIES), entry].map(lightEntry))
  const { request } = log.entries.at(-1)!
  const caveats = [
    isRedacted(request) && 'Credentials are redacted: put yours in place of REDACTED.',
    request.postData?.comment && 'The body was not kept, so it is left empty.',
  ]
  const command = commandOf(request, await payloadOf(request.postData))
  return { command, caveat: caveats.filter(Boolean).join(' ') }
}

function commandOf({ method, url, headers }: ArchiveRequest, payload: Payload): string {
  const { bytes, contentType } = payload
  const hasBody = bytes.length > 0 || /^(POST|PUT)$/.test(method)
  const text = bytes.length <= LONGEST_ARGUMENT ? printableText(bytes) : undefined
  const type = contentType || headers.find(({ name }) => name === 'content-type')?.value
  const lines = headers
    .filter(({ name }) => name !== 'content-type' && !LEFT_TO_CURL.test(name))
    // To curl, `name:` removes a header and `name;` sends an empty one.
    .map(({ name, value }) => (value ? `${name}: ${value}` : `${name};`))
  // Left unsaid, curl would call any body a form.
  if (type || hasBody) lines.push(`content-type: ${type ?? ''}`.trim())
  const isImplied = method === (hasBody ? 'POST' : 'GET')
  const words = [
    `curl ${/[[\]{}]/.test(url) ? '--globoff ' : ''}${quote(url)}`,
    method === 'HEAD' ? '--head' : !isImplied && `-X ${quote(method)}`,
    ...lines.map((line) => `-H ${wordOf(bytesOfLetters(line))}`),
    hasBody && (text === undefined ? '--data-binary @-' : `--data-raw ${quote(text)}`),
  ]
  const curl = words.filter(Boolean).join(' \\\n  ')
  return text === undefined ? `${printfOf(bytes)} | ${curl}` : curl
}

async function payloadOf(content: Content | undefined): Promise<Payload> {
  if (!content?.params) {
    return { bytes: bytesOf(content?.text, content?._encoding), contentType: '' }
  }
  // The form was taken apart to be redacted. Put together again, it has a new boundary.
  const form = new Response(formOf(content.params))
  const contentType = form.headers.get('content-type')!
  return { bytes: new Uint8Array(await form.arrayBuffer()), contentType }
}

function formOf(parts: readonly FormPart[]): FormData {
  const form = new FormData()
  for (const { name, value = '', fileName, contentType: type = '', _encoding } of parts) {
    if (fileName === undefined) form.append(name, value)
    else form.append(name, new Blob([bytesOf(value, _encoding)], { type }), fileName)
  }
  return form
}

function bytesOf(text = '', encoding?: string): Uint8Array<ArrayBuffer> {
  return encoding ? bytesOfLetters(atob(text)) : new TextEncoder().encode(text)
}

/** Headers, like the result of `atob`, hold one byte in each letter. */
function bytesOfLetters(letters: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(letters, (letter) => letter.charCodeAt(0))
}
