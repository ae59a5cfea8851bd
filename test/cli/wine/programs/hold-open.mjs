// Loaded with --import. It keeps open each file that is about to be replaced, as a virus scanner
// would, until Windows has refused as often as the query says.
import fs from 'node:fs'
import { syncBuiltinESMExports } from 'node:module'

const limit = Number(new URL(import.meta.url).searchParams.get('refusals'))
const { renameSync } = fs
let refusals = 0
let held

fs.renameSync = (from, to) => {
  if (refusals < limit && fs.existsSync(to)) held ??= fs.openSync(to, 'r')
  try {
    renameSync(from, to)
  } catch (error) {
    if (++refusals === limit) {
      fs.closeSync(held)
      console.log(`Refused ${refusals} times.`)
    }
    throw error
  }
}
syncBuiltinESMExports()
