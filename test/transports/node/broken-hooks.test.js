// Each case takes away something that a later Node might, in a process of its own.
import assert from 'node:assert/strict'
import { execFile } from 'node:child_process'
import { describe, it } from 'node:test'
import { promisify } from 'node:util'

async function outputOf(script) {
  const source = `
    import diagnostics from 'node:diagnostics_channel'
    import nodeHttp from 'node:http'
    import net from 'node:net'
    import { setupServer } from 'standin/node'
    const silence = (name) => (diagnostics.channel(name).publish = () => {})
    const server = setupServer()
    ${script}`
  const args = ['--input-type=module', '-e', source]
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: import.meta.dirname })
  return JSON.parse(stdout)
}

describe('listen() throws, and leaves nothing patched, if', { concurrency: 2 }, () => {
  for (const [name, [breakage, symptom]] of Object.entries({
    'a request cannot be hooked': [
      `Object.defineProperty(nodeHttp.ClientRequest.prototype, 'agent', { writable: true })`,
      /node:http .*hook on its agent/,
    ],
    'a channel takes no subscriber': [`diagnostics.subscribe = () => {}`, /take no subscriber/],
    'undici announces no request': [
      `silence('undici:request:create')`,
      /does not announce its requests/,
    ],
    'undici announces no dial': [`silence('undici:client:beforeConnect')`, /without announcing it/],
  })) {
    it(name, async () => {
      const { code, message, isRestored } = await outputOf(`
        const before = [fetch, nodeHttp.Agent.prototype.addRequest]
        net.Socket.prototype.connect = function () { return this }
        ${breakage}
        try {
          server.listen()
        } catch ({ code, message }) {
          const isRestored = before[0] === fetch && before[1] === nodeHttp.Agent.prototype.addRequest
          console.log(JSON.stringify({ code, message, isRestored: isRestored && !server.readyState }))
        }`)
      assert.deepEqual([code, isRestored], ['ERR_STANDIN_BROKEN_HOOK', true])
      assert.match(message, symptom)
    })
  }
})

describe('a request that undici sends unannounced', { concurrency: 2 }, () => {
  const send = (warmUp) =>
    outputOf(`
      const real = nodeHttp.createServer((_, response) => response.end()).listen(0, '127.0.0.1')
      await new Promise((resolve) => real.on('listening', resolve))
      const get = () => fetch(new Request('http://127.0.0.1:' + real.address().port)).then((it) => it.text())
      ${warmUp}
      server.listen({ onUnhandledRequest: 'error' })
      silence('undici:client:sendHeaders')
      const failure = await get().catch((error) => error.cause.code)
      try {
        server.verify()
      } catch ({ message }) {
        console.log(JSON.stringify({ failure, message }))
      }
      process.exit()`)

  it('fails on a connection in memory', async () => {
    const { failure, message } = await send('')
    assert.equal(failure, 'ERR_STANDIN_BROKEN_HOOK')
    assert.match(message, /without being announced/)
  })

  it('fails verify() on a connection that was already open', async () => {
    const { message } = await send('await get(); await new Promise(setImmediate)')
    assert.match(message, /GET http:.* was sent without being announced/)
  })
})
