import { fork } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { Worker } from 'node:worker_threads'

const SCRIPT = join(import.meta.dirname, 'guests', 'evaluate.js')
export const NODE_20 = join(import.meta.dirname, 'node_modules', 'node20', 'bin', 'node')

/** The ways to start a guest, given what `share()` returned. */
export const GUESTS = {
  'a child process': (options) => startChild(options),
  'a worker thread': (options) => {
    const worker = new Worker(SCRIPT, { ...options, stderr: true })
    return guestOf(worker, worker.postMessage, worker.terminate)
  },
  'a child on Node 20': (options) => startChild({ ...options, execPath: NODE_20 }),
}

export function startChild(options) {
  const child = fork(SCRIPT, { ...options, stdio: ['ignore', 'inherit', 'pipe', 'ipc'] })
  return guestOf(child, child.send, () => Promise.all([once(child, 'exit'), child.kill()]))
}

function guestOf(peer, send, stop) {
  const calls = []
  let stopped
  let stderr = ''
  peer.stderr.on('data', (chunk) => (stderr += chunk))
  peer.on('message', ({ id, value, error }) =>
    error ? calls[id].reject(Object.assign(new Error(), error)) : calls[id].resolve(value),
  )
  peer.on('exit', () => {
    stopped ??= Promise.resolve()
    for (const call of calls) call.reject(new Error(`The guest has ended.\n${stderr}`))
  })
  return {
    /** Runs `work(argument, { require, load })` there. */
    run(work, argument) {
      const id = calls.push(Promise.withResolvers()) - 1
      send.call(peer, { id, source: String(work), argument })
      return calls[id].promise
    },
    async printed(pattern) {
      while (!pattern.test(stderr)) await once(peer.stderr, 'data')
    },
    stop: () => (stopped ??= stop.call(peer)),
  }
}

export const text = async (url) => (await fetch(url)).text()
