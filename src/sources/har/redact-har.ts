// The usual redaction, for what did not come from the journal.
import { harOf, type Har } from './har-format.ts'
import { openArchive, trafficIn, type HarSource } from './read-har.ts'
import { trafficRedactor } from './redact-traffic.ts'
import { toRedactionRules } from './redaction-rules.ts'
import { Redactor } from './redactor.ts'
import { toEntry } from './write-entry.ts'

/** What can be replayed of an archive, without its credentials. */
export function redactHar(source: HarSource): Har {
  const archive = openArchive(source)
  const traffic = trafficIn(archive).map(trafficRedactor(toRedactionRules('redactHar()')))
  // Other tools may leave the time out.
  const har = harOf(traffic.map((it) => toEntry({ ...it, startedAt: it.startedAt || 0 })))
  // Unmarked, a browser's archive is still not trusted for the content of uploaded files.
  if (!archive.har.log._standin) delete har.log._standin
  return har
}

/** A body or a URL, without its credentials. */
export function redactText(text: string): string {
  return new Redactor(toRedactionRules('redactText()')!).text(['body'], text)
}
