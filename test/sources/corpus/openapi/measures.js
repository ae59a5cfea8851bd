import { relative } from 'node:path'
import { readText } from './spec.js'

const isDocument = (file) =>
  /\.(json|ya?ml)$/i.test(file) &&
  /(^|[{,])\s*["']?(openapi|swagger)["']?\s*:\s*["']?[23]/m.test(readText(file))

/** `tryDocument` gives results of the form `{ measure, subject, cause }`, where a cause is a miss. */
export async function measureAll({ folder, files }, tryDocument, measures, goal) {
  const results = []
  for (const file of files.filter(isDocument)) {
    const found = await quietly(() => tryDocument(file, folder)).catch((error) => [
      { measure: 'document', subject: 'The document', cause: error.message },
    ])
    const tallies = Object.keys(measures).map((measure) => tally(found, measure).text)
    console.log(`${relative(folder, file)}: ${tallies.join(', ')}`)
    for (const { subject, cause } of found.filter((it) => it.cause)) {
      console.log(`  MISS ${subject}: ${cause.replace(/\s+/g, ' ').slice(0, 300)}`)
    }
    results.push(...found)
  }
  console.log()
  const totals = Object.entries(measures).map(([measure, label]) => {
    const { text, share } = tally(results, measure)
    console.log(`${text} (${(share * 100).toFixed(2)}%) ${label}`)
    return share
  })
  // All of its operations are missed, however many they are.
  const hasLostDocument = results.some(({ measure }) => measure === 'document')
  return !hasLostDocument && totals.every((share) => share >= goal)
}

function tally(results, measure) {
  const all = results.filter((it) => it.measure === measure)
  const right = all.filter((it) => !it.cause).length
  return { text: `${right}/${all.length}`, share: all.length > 0 ? right / all.length : 1 }
}

/** What standin would print about a miss is in the list of misses already. */
async function quietly(work) {
  const { warn, error } = console
  console.warn = console.error = () => {}
  return work().finally(() => Object.assign(console, { warn, error }))
}
