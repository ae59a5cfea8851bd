// `npm run bench:openapi -- [document]` times a document, and one ten times as large, from the
// first import to the first response. With no argument, the document is a generated one.
import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { cpus, tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { enlarge, generateDocument, ORIGIN, readDocument, simplePathIn } from './documents.js'

const ROUNDS = Number(process.env.ROUNDS ?? 5)
const CONTENDERS = ['standin', '@msw/source']

const [given] = process.argv.slice(2)
const document = given
  ? readDocument(resolve(process.env.INIT_CWD ?? '.', given))
  : generateDocument()
const url = ORIGIN + simplePathIn(document)
const folder = mkdtempSync(join(tmpdir(), 'standin-bench-'))

function measure(contender, file) {
  const script = join(import.meta.dirname, 'measure.js')
  const output = execFileSync(process.execPath, [script, contender, file, url], {
    encoding: 'utf8',
    stdio: 'pipe',
    maxBuffer: 2 ** 28,
  })
  return Number(output.trim().split('\n').at(-1))
}

function medians(times) {
  const file = join(folder, `${times}.json`)
  const text = JSON.stringify(enlarge(document, times), null, 2)
  writeFileSync(file, text)
  // In turns, so that a busy moment costs both alike.
  const rounds = Array.from({ length: ROUNDS }, () => CONTENDERS.map((it) => measure(it, file)))
  const [ours, theirs] = CONTENDERS.map(
    (_, index) => rounds.map((round) => round[index]).sort((a, b) => a - b)[ROUNDS >> 1],
  )
  const size = `${(Buffer.byteLength(text) / 1e6).toFixed(1)} MB`
  console.log(
    `| ${size} | ${ours.toFixed(0)} ms | ${theirs.toFixed(0)} ms | ${(theirs / ours).toFixed(1)}× |`,
  )
  return { ours, theirs }
}

try {
  console.log(
    `Node ${process.version}, ${cpus().length} × ${cpus()[0].model}. Median of ${ROUNDS}: GET ${url}\n`,
  )
  console.log(`| Document | ${CONTENDERS.join(' | ')} | Ratio |\n| --- | --: | --: | --: |`)
  const [small, large] = [medians(1), medians(10)]
  const growth = (who) => `${(large[who] / small[who]).toFixed(1)}×`
  console.log(
    `\nTen times the document costs standin ${growth('ours')}, and @msw/source ${growth('theirs')}.`,
  )
} finally {
  rmSync(folder, { recursive: true })
}
