// Runs `standin serve`, asks it before and after an edit, and prints the answers.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { createInterface } from 'node:readline'
import { get } from './get.mjs'

const [cli] = process.argv.slice(2)
const server = spawn(process.execPath, [cli, 'serve', 'mocks\\handlers.ts', '--port', '0'], {
  stdio: ['ignore', 'pipe', 'inherit'],
})
const lines = createInterface(server.stdout)[Symbol.asyncIterator]()

async function printed(pattern) {
  for (;;) {
    const { value, done } = await lines.next()
    if (done) throw new Error(`The server ended before it printed ${pattern}.`)
    const match = pattern.exec(value)
    if (match) return match
  }
}

const [, port] = await printed(/http:\S+:(\d+)/)
console.log(await get(`http://127.0.0.1:${port}/user`))
writeFileSync('mocks\\name.ts', `export const name: string = 'Grace'\r\n`)
await printed(/reloaded/i)
console.log(await get(`http://127.0.0.1:${port}/user`))
server.kill()
await once(server, 'exit')
