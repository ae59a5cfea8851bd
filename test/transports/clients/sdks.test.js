import assert from 'node:assert/strict'
import { describe, it } from 'node:test'
import { GetObjectCommand, PutObjectCommand, S3Client } from '@aws-sdk/client-s3'
import OpenAI from 'openai'
import Stripe from 'stripe'
import { deferred, networkUseOf, startMocking, untilEnd } from '../../support/mocking.js'
import { startRealServer } from '../../support/real-server.js'
import { http, HttpResponse, passthrough } from '../../support/standin.js'

/** Runs an SDK call against `backend` as a handler, as a real server, and with no handler. */
function describeSdk(name, { createBackend, call, expected, requests = 1 }) {
  describe(name, () => {
    it('is mocked without the network', async (t) => {
      const backend = createBackend()
      const { seen } = startMocking(t, [
        http.all('https://api.test/*', ({ request }) => backend(request)),
      ])
      const work = async () =>
        assert.deepEqual(await call(new URL('https://api.test'), backend), expected)
      assert.deepEqual(await networkUseOf(work), [])
      assert.equal(seen.length, requests)
    })

    it('is passed through', async (t) => {
      const backend = createBackend()
      const real = await untilEnd(t, startRealServer(backend))
      const { seen } = startMocking(t, [http.all('*', passthrough)])
      assert.deepEqual(await call(new URL(real.origin), backend), expected)
      assert.deepEqual([seen.length, real.requests.length], [requests, requests])
    })

    it('is refused', async (t) => {
      const backend = createBackend()
      const real = await untilEnd(t, startRealServer(backend))
      const { seen } = startMocking(t)
      await assert.rejects(
        call(new URL(real.origin), backend),
        (error) => (error.detail ?? error.cause ?? error).code === 'ERR_STANDIN_UNHANDLED_REQUEST',
      )
      assert.deepEqual([seen.length, real.requests.length], [1, 0])
    })
  })
}

describeSdk('Stripe', {
  createBackend: () => async (request) =>
    HttpResponse.json({ id: 'cus_1', email: (await request.formData()).get('email') }),
  async call({ hostname: host, port, protocol }) {
    const options = {
      host,
      port: port || 443,
      protocol: protocol.slice(0, -1),
      maxNetworkRetries: 0,
    }
    const { id, email } = await new Stripe('placeholder', options).customers.create({
      email: 'a@shop.test',
    })
    return { id, email }
  },
  expected: { id: 'cus_1', email: 'a@shop.test' },
})

describeSdk('AWS S3, with an upload that waits for 100-continue', {
  createBackend() {
    let stored, expect
    return async (request) => {
      if (request.method === 'GET')
        return new Response(stored, { headers: { 'x-amz-meta-expect': expect } })
      expect = request.headers.get('expect')
      stored = await request.arrayBuffer()
      return new Response(null, { headers: { etag: '"1"' } })
    }
  },
  async call({ origin: endpoint }) {
    const credentials = { accessKeyId: 'placeholder', secretAccessKey: 'placeholder' }
    const s3 = new S3Client({
      endpoint,
      credentials,
      region: 'test',
      forcePathStyle: true,
      maxAttempts: 1,
      defaultsMode: 'standard',
    })
    const object = { Bucket: 'bucket', Key: 'a b.bin' }
    const { ETag } = await s3.send(
      new PutObjectCommand({ ...object, Body: Buffer.alloc(3_000_000, 1) }),
    )
    const { Body, Metadata } = await s3.send(new GetObjectCommand(object))
    return [ETag, Metadata.expect, (await Body.transformToByteArray()).length]
  },
  expected: ['"1"', '100-continue', 3_000_000],
  requests: 2,
})

describeSdk('OpenAI, streaming', {
  createBackend() {
    const firstReceived = deferred()
    const event = (content) => `data: ${JSON.stringify({ choices: [{ delta: { content } }] })}\n\n`
    async function* events() {
      yield event('Hel')
      // Holds the rest back until the SDK has shown the first, so buffering would hang.
      await firstReceived
      yield `${event('lo')}data: [DONE]\n\n`
    }
    const headers = { 'content-type': 'text/event-stream' }
    const backend = () =>
      new Response(ReadableStream.from(events()).pipeThrough(new TextEncoderStream()), { headers })
    return Object.assign(backend, { firstReceived })
  },
  async call({ origin }, { firstReceived }) {
    const openai = new OpenAI({ apiKey: 'placeholder', baseURL: `${origin}/v1`, maxRetries: 0 })
    const parts = []
    for await (const chunk of await openai.chat.completions.create({
      model: 'any',
      messages: [],
      stream: true,
    })) {
      parts.push(chunk.choices[0].delta.content)
      firstReceived.resolve()
    }
    return parts
  },
  expected: ['Hel', 'lo'],
})
