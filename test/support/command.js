import { execFile } from 'node:child_process'
import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { root } from '../../scripts/setup.js'

/** Runs Node without blocking, so that a server in this process can answer it. */
export function node(args, cwd, env) {
  const options = {
    cwd,
    env: { ...process.env, NODE_TEST_CONTEXT: undefined, ...env },
    timeout: 180_000,
    maxBuffer: 2 ** 28,
  }
  return new Promise((resolve) =>
    execFile(process.execPath, args, options, (error, stdout, stderr) =>
      resolve({ code: error ? error.code : 0, stdout, stderr }),
    ),
  )
}

/** Runs the built command. */
export function standin(args, cwd) {
  return node([join(root, 'dist/cli/main.mjs'), ...args], cwd)
}

/** Anything but text and bytes is written as JSON. */
export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    const isRaw = typeof content === 'string' || Buffer.isBuffer(content)
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), isRaw ? content : JSON.stringify(content))
  }
  return folder
}
