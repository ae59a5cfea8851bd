// What every SDK must see, whole and streamed.
import assert from 'node:assert/strict'
import { describe, test } from 'node:test'
import { z } from 'zod'
import { deferred, networkUseOf } from '../../support/mocking.js'
import { clients, SYSTEM } from './clients.js'
import { llm, mocking } from './support.js'

globalThis.AI_SDK_LOG_WARNINGS = false

const AWKWARD =
  ' Zoë said:\r\n\r\ndata: [DONE]\n\n "héllo" 😀😀😀😀😀😀😀😀😀😀😀😀😀😀😀😀😀 \u2028<b>'
const TRIP = z.object({
  city: z.string(),
  nights: z.number().int(),
  stops: z.array(z.object({ name: z.string(), note: z.string().nullable() })),
})
const call = (city) => ({ name: 'weather', input: { city } })
const statusOf = (error) => error.status ?? error.statusCode

for (const { name, api, ask, finishes, dropsReasoning } of clients) {
  for (const stream of [false, true]) {
    describe(`${name}, ${stream ? 'streamed' : 'whole'}`, () => {
      const say = (more) => ask({ prompt: 'Hi', stream, ...more })

      test('text, reasoning and usage arrive as given, with no socket', async (t) => {
        const usage = { inputTokens: 7, outputTokens: 11 }
        const server = mocking(t, llm.chat({ text: AWKWARD, reasoning: 'Let me think.', usage }))
        let result
        assert.deepEqual(await networkUseOf(async () => (result = await say())), [])
        assert.deepEqual(
          [result.text, result.usage, result.finish],
          [AWKWARD, [7, 11], finishes[0]],
        )
        if (!dropsReasoning) assert.equal(result.reasoning, 'Let me think.')
        const messages = [
          { role: 'system', text: SYSTEM },
          { role: 'user', text: 'Hi' },
        ]
        assert.deepEqual(JSON.parse(JSON.stringify(server.requests()[0].decoded)), {
          request: {
            api,
            model: 'some-model',
            prompt: 'Hi',
            messages,
            tools: [],
            toolResults: [],
            stream,
          },
          response: { reasoning: 'Let me think.', text: AWKWARD, finishReason: 'stop', usage },
        })
      })

      test('an answer may be empty, too long or filtered', async (t) => {
        mocking(
          t,
          llm.chat(['', { text: 'a', finishReason: 'length' }, { finishReason: 'content-filter' }]),
        )
        const results = [await say(), await say(), await say()]
        assert.deepEqual(
          results.map((it) => it.finish),
          finishes,
        )
        assert.deepEqual(
          results.map((it) => it.text),
          ['', 'a', ''],
        )
      })

      test('a tool loop runs to its end, with calls side by side', async (t) => {
        const seen = []
        const turns = [
          {
            reasoning: 'I need data.',
            text: 'Looking.',
            toolCalls: [call('Oslo'), call('Tromsø')],
          },
          { toolCalls: [call('Bergen')] },
          'It is 21 degrees.',
        ]
        const server = mocking(
          t,
          llm.chat((info) => turns[seen.push(info) - 1]),
        )
        const { text } = await say({ weather: ({ city }) => ({ city, degrees: 21 }) })
        // A stream of Google's has the text of every turn.
        assert.match(text, /^(Looking\.)?It is 21 degrees\.$/)
        const result = (city) => ['weather', { city, degrees: 21 }, false]
        assert.deepEqual(
          seen.map(({ toolResults }) => toolResults.map((it) => [it.name, it.output, it.isError])),
          [[], [result('Oslo'), result('Tromsø')], [result('Bergen')]],
        )
        const { prompt, tools, messages } = seen[2]
        assert.deepEqual(
          [prompt, tools[0].name, tools[0].description],
          ['Hi', 'weather', 'Gives the weather'],
        )
        const calls = messages.flatMap((it) => it.toolCalls ?? [])
        assert.deepEqual(
          calls.map((it) => it.input.city),
          ['Oslo', 'Tromsø', 'Bergen'],
        )
        assert.equal(new Set(calls.map((it) => it.id)).size, 3)
        server.verify()
      })

      test('structured output is the object, or seeded data that fits', async (t) => {
        const object = { city: 'Oslo', nights: 2, stops: [] }
        const server = mocking(t, llm.chat([{ object }, 'Some prose.', {}, {}]))
        const next = async (prompt) => (await say({ schema: TRIP, prompt })).object
        assert.deepEqual(await next('A'), object)
        const seeded = TRIP.parse(await next('A'))
        assert.deepEqual(await next('A'), seeded)
        assert.notDeepEqual(TRIP.parse(await next('B')), seeded)
        server.verify()
      })

      test('a call that breaks the schema fails verify()', async (t) => {
        const server = mocking(t, llm.chat([{ toolCalls: [call(5)] }, 'Sorry.']))
        // Some SDKs refuse the call themselves, and some go on.
        await say({ weather: () => 'mild' }).catch(() => {})
        assert.throws(
          server.verify,
          /"weather" with input that breaks its schema:\n.*"city" must be a string/,
        )
      })

      test('the SDK retries a 429 and a 503, and not a 401', async (t) => {
        const refusal = { status: 401, message: 'No such key.' }
        const server = mocking(
          t,
          llm.chat([{ error: 429 }, { error: 503 }, 'At last.', { error: refusal }]),
        )
        assert.equal((await say({ retries: 2 })).text, 'At last.')
        await assert.rejects(
          say({ retries: 2 }),
          (error) => statusOf(error) === 401 && /No such key/.test(error.message),
        )
        assert.deepEqual(
          server.requests().map((it) => it.response.status),
          [429, 503, 200, 401],
        )
      })

      test('a cut and a failure reach the client as errors, after the first words', async (t) => {
        const text = 'One two three'
        const error = { status: 503, message: 'Too busy.' }
        const server = mocking(
          t,
          llm.chat([
            { text, cutAfter: 2 },
            { text, failAfter: 1, error },
          ]),
        )
        const heard = []
        const onText = (piece) => heard.push(piece)
        await assert.rejects(say({ onText }))
        await assert.rejects(say({ onText }), ({ message }) => /Too busy/.test(message))
        assert.deepEqual(heard, stream ? ['One', ' two', 'One'] : [])
        assert.deepEqual(
          server.requests().map((it) => it.decoded.response),
          [
            { text: stream ? 'One two' : '', interrupted: 'cut' },
            { ...(stream && { text: 'One' }), error },
          ],
        )
      })
    })
  }

  test(`${name}: a stalled stream stays open until the client leaves`, async (t) => {
    const server = mocking(t, llm.chat({ text: ['One', 'two'], stallAfter: 1 }))
    const [first, aborter] = [deferred(), new AbortController()]
    const asking = ask({
      prompt: 'Hi',
      stream: true,
      signal: aborter.signal,
      onText: first.resolve,
    })
    assert.equal(await first, 'One')
    assert.deepEqual(server.requests()[0].decoded.response, { text: 'One', interrupted: 'stalled' })
    aborter.abort()
    await assert.rejects(asking, /abort/i)
  })
}
