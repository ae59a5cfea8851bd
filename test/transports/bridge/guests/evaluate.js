// An app that knows nothing of standin. It runs the functions that its parent sends as text.
import { createRequire } from 'node:module'
import { parentPort } from 'node:worker_threads'

const parent = parentPort ?? process
const reply = (message) => (parentPort ? parentPort.postMessage(message) : process.send(message))
const tools = { require: createRequire(import.meta.url), load: (path) => import(path) }

parent.on('message', async ({ id, source, argument }) => {
  try {
    reply({ id, value: await new Function(`return ${source}`)()(argument, tools) })
  } catch (error) {
    const { name, message, code, cause } = error
    reply({ id, error: { name, message, code: code ?? cause?.code } })
  }
})
