import assert from 'node:assert/strict'
import { test } from 'node:test'
import { ReplayableStream } from '../../../src/core/http/replayable-stream.ts'

const MEGABYTE = new Uint8Array(2 ** 20)
const textOf = (stream) => new Response(stream).text()
const sizeOf = async (stream) => (await new Response(stream).arrayBuffer()).byteLength

/** An `Error` among the chunks breaks the source there. */
function replayOf(chunks) {
  const source = { pulls: 0, cancelledWith: undefined }
  const pull = (controller) => {
    const chunk = chunks[source.pulls++]
    if (chunk instanceof Error) controller.error(chunk)
    else if (chunk === undefined) controller.close()
    else controller.enqueue(typeof chunk === 'string' ? new TextEncoder().encode(chunk) : chunk)
  }
  const cancel = (reason) => void (source.cancelledWith = reason)
  const stream = new ReadableStream({ pull, cancel }, { highWaterMark: 0 })
  return { source, replay: new ReplayableStream(stream) }
}

test('each reader gets the whole body, in turn or at once', async () => {
  const { replay } = replayOf(['a', '', 'b', 'c'])
  const readers = [replay.open(), replay.watch(), replay.watch()]
  assert.deepEqual(await Promise.all(readers.map(textOf)), ['abc', 'abc', 'abc'])
  assert.equal(await textOf(replay.open()), 'abc')
})

test('the source is read only on demand, and a half-read body replays from its start', async () => {
  const { replay, source } = replayOf(['a', 'b', 'c'])
  replay.watch()
  await replay.open().getReader().read()
  await new Promise(setImmediate)
  assert.equal(source.pulls, 1)
  assert.equal(await textOf(replay.open()), 'abc')
})

test('a watcher that never reads does not hold up a cancellation', async () => {
  const { replay, source } = replayOf(['a', 'b'])
  replay.watch()
  await replay.handOver().cancel('gone')
  assert.equal(source.cancelledWith, 'gone')
})

test('a watcher that cancels leaves the body to the others', async () => {
  const { replay } = replayOf(['a', 'b'])
  const watcher = replay.watch().getReader()
  const pending = watcher.read()
  await watcher.cancel()
  await pending
  assert.equal(await textOf(replay.open()), 'ab')
})

test("the source's error reaches every reader, after the chunks before it", async () => {
  const error = new Error('broken')
  const { replay } = replayOf(['a', error])
  for (const stream of [replay.open(), replay.watch()]) {
    const reader = stream.getReader()
    assert.deepEqual([...(await reader.read()).value], [97])
    await assert.rejects(reader.read(), error)
  }
})

test('16 MB can be replayed', async () => {
  const { replay } = replayOf(Array(16).fill(MEGABYTE))
  assert.equal(await sizeOf(replay.open()), 16 * 2 ** 20)
  assert.equal(await sizeOf(replay.open()), 16 * 2 ** 20)
})

test('a larger body is delivered whole once, and a replay fails with the reason', async () => {
  const { replay } = replayOf(Array(20).fill(MEGABYTE))
  assert.equal(await sizeOf(replay.open()), 20 * 2 ** 20)
  await assert.rejects(sizeOf(replay.open()), { code: 'ERR_STANDIN_BODY_USED', message: /16 MB/ })
})

test('a watcher that runs ahead takes nothing from the main reader', async () => {
  const { replay } = replayOf(Array(20).fill(MEGABYTE))
  const main = replay.open()
  assert.equal(await sizeOf(replay.watch()), 20 * 2 ** 20)
  assert.equal(await sizeOf(main), 20 * 2 ** 20)
})

test('a watcher that reads alongside the main reader gets a larger body too', async () => {
  const { replay } = replayOf(Array(20).fill(MEGABYTE))
  const sizes = await Promise.all([replay.watch(), replay.open()].map(sizeOf))
  assert.deepEqual(sizes, [20 * 2 ** 20, 20 * 2 ** 20])
})
