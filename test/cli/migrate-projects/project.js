import { exec } from 'node:child_process'
import * as fs from 'node:fs'
import { delimiter, dirname, join } from 'node:path'
import { emptyFolder, userEnv } from '../../package/builds/project.js'
import { packTarball } from '../../support/tarball.js'

const tarball = packTarball()
const scratch = fs.realpathSync(emptyFolder())
const newFolder = () => fs.mkdtempSync(join(scratch, 'folder-'))

/** Holds the `yarn` command, since --verify looks for the package manager on the PATH. */
const tools = newFolder()
fs.symlinkSync(
  join(import.meta.dirname, '../migrate/node_modules/@yarnpkg/cli-dist/bin/yarn.js'),
  join(tools, 'yarn'),
)

const env = {
  ...userEnv,
  PATH: [tools, dirname(process.execPath), userEnv.PATH].join(delimiter),
  // Package managers are at their strictest on a CI server.
  CI: 'true',
  TMPDIR: newFolder(),
  YARN_GLOBAL_FOLDER: newFolder(),
  YARN_ENABLE_TELEMETRY: '0',
}

/** A copy of one of the projects, with the tarball in `vendor`. */
export function copyOf(name) {
  const folder = newFolder()
  fs.cpSync(join(import.meta.dirname, 'projects', name), folder, { recursive: true })
  fs.cpSync(tarball, join(folder, 'vendor/standin.tgz'))
  const text = (path) => fs.readFileSync(join(folder, path), 'utf8')
  const attempt = (command) =>
    new Promise((resolve) => {
      exec(command, { cwd: folder, env }, (error, stdout, stderr) =>
        resolve({ status: error ? error.code : 0, output: stdout + stderr }),
      )
    })

  return {
    text,
    attempt,
    manifest: (path = 'package.json') => JSON.parse(text(path)),
    write: (path, content) => fs.writeFileSync(join(folder, path), content),
    async run(command) {
      const { status, output } = await attempt(command)
      if (status !== 0) throw new Error(`"${command}" exited with ${status}:\n${output}`)
      return output
    },
  }
}
