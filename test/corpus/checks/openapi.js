import { readFileSync } from 'node:fs'
import { loadDocument } from '../../../src/sources/openapi/document/load.ts'
import { readOperations } from '../../../src/sources/openapi/document/operations.ts'

const isDocument = (file) =>
  /\.(json|ya?ml)$/.test(file) && /^\W*(openapi|swagger)\W+[23]/m.test(readFileSync(file, 'utf8'))

export async function check({ folder, files }) {
  let isSound = true
  for (const file of files.filter(isDocument)) {
    const { document } = await loadDocument(file, [folder])
    const { operations, problems } = readOperations(document)
    console.log(`${file}: ${operations.length} operations, ${problems.length} problems`)
    isSound &&= problems.length === 0
  }
  return isSound
}
