// Calls every root field of each GraphQL schema, and holds the result to the schema.
import { readFileSync } from 'node:fs'
import { relative } from 'node:path'
import { buildLeniently, operationsOf } from '../../../support/graphql-judge.js'
import { importStandin, setupServer } from '../../../support/standin.js'

const { fromSchema } = await importStandin('/graphql-schema')
const url = 'https://corpus.test/graphql'

export async function check({ folder, files }) {
  const server = setupServer()
  server.listen({ onUnhandledRequest: 'error', journal: false })
  let isSound = true
  for (const file of files.filter((name) => /\.(graphqls?|gql)$/.test(name))) {
    const { count, misses } = await callAll(server, file).catch((error) => ({
      count: 0,
      misses: [error.message],
    }))
    const valid = Math.max(0, count - misses.length)
    console.log(`${relative(folder, file)}: ${valid} of ${count} root fields are valid`)
    for (const miss of misses) console.log(`  ${miss}`)
    isSound &&= misses.length === 0
  }
  server.close()
  return isSound
}

async function callAll(server, file) {
  server.resetHandlers(...fromSchema(file, { url }))
  const operations = [...operationsOf(buildLeniently(readFileSync(file, 'utf8')))]
  const misses = []
  for (const { name, query, judge } of operations) {
    const response = await fetch(url, { method: 'POST', body: JSON.stringify({ query }) })
    const [fault] = judge(await response.json())
    if (fault) misses.push(`${name}: ${fault}`)
  }
  return { count: operations.length, misses }
}
