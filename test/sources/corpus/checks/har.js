import { readFileSync } from 'node:fs'
import { assertReplays, isReplayable } from '../../har/judge.js'
import { importStandin, setupServer } from '../../../support/standin.js'

const { fromHar } = await importStandin('/har')

export async function check({ files }) {
  let [replayed, total] = [0, 0]
  for (const file of files.filter((name) => name.endsWith('.har'))) {
    const { entries } = JSON.parse(new TextDecoder().decode(readFileSync(file))).log
    const inOrder = entries
      .filter(isReplayable)
      .toSorted((a, b) => Date.parse(a.startedDateTime) - Date.parse(b.startedDateTime))
    const server = setupServer(...fromHar(file))
    server.listen({ onUnhandledRequest: 'error' })
    const misses = []
    for (const entry of inOrder) {
      await assertReplays(entry).catch(({ message }) =>
        misses.push(`  ${entry.request.url}: ${message}`),
      )
    }
    server.close()
    console.log(
      [`${file}: ${inOrder.length - misses.length} of ${inOrder.length}`, ...misses].join('\n'),
    )
    replayed += inOrder.length - misses.length
    total += inOrder.length
  }
  console.log(`\n${replayed} of ${total} entries replay as they were recorded.`)
  return replayed === total
}
