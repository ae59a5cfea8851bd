import assert from 'node:assert/strict'
import { test } from 'node:test'
import { build } from 'esbuild'
import { root } from '../../../scripts/setup.js'

async function bundle(names) {
  const contents = `export { ${names} } from 'standin'
    export { setupWorker } from 'standin/browser'`
  const { outputFiles, metafile } = await build({
    stdin: { contents, resolveDir: root },
    absWorkingDir: root,
    bundle: true,
    minify: true,
    format: 'esm',
    metafile: true,
    write: false,
  })
  return { code: outputFiles[0].text, inputs: Object.keys(metafile.inputs) }
}

/** Text that only the parser, the handlers and the event stream have. */
const MARKS = ['OperationDefinition', 'GraphQLHandler', 'event stream was cut off']

test('a REST-only bundle carries nothing of GraphQL or SSE', async () => {
  const [rest, all] = await Promise.all([bundle('http, HttpResponse'), bundle('graphql, sse')])
  assert.deepEqual(
    MARKS.filter((mark) => all.code.includes(mark)),
    MARKS,
  )
  assert.deepEqual(
    MARKS.filter((mark) => rest.code.includes(mark)),
    [],
  )
})

test('GraphQL needs no other package', async () => {
  const { inputs } = await bundle('graphql')
  assert.deepEqual(
    inputs.filter((file) => !file.startsWith('dist/')),
    ['<stdin>'],
  )
})
