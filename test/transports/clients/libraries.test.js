import assert from 'node:assert/strict'
import { once } from 'node:events'
import nodeHttp from 'node:http'
import https from 'node:https'
import { text } from 'node:stream/consumers'
import { describe, it } from 'node:test'
import KeepAliveAgent from 'agentkeepalive'
import axios from 'axios'
import got from 'got'
import { HttpProxyAgent } from 'http-proxy-agent'
import { HttpsProxyAgent } from 'https-proxy-agent'
import ky from 'ky'
import nodeFetch from 'node-fetch'
import superagent from 'superagent'
import tunnel from 'tunnel-agent'
import { createCertificate } from '../../support/certificate.js'
import { describeContract } from '../../support/contract.js'
import { networkUseOf, startMocking, untilEnd } from '../../support/mocking.js'
import { asFetch } from '../../support/node-clients.js'
import { startProxy } from '../../support/proxy-server.js'
import { listen, startRealServer } from '../../support/real-server.js'
import { http, HttpResponse, passthrough } from '../../support/standin.js'

const handlers = [
  http.all('*/mocked', async ({ request }) => HttpResponse.text(`mocked${await request.text()}`)),
  http.all('*/open', passthrough),
]

const json = { a: 1 }
const libraries = {
  axios: async (url) => (await axios.post(url, json)).data,
  'axios over fetch': async (url) => (await axios.post(url, json, { adapter: 'fetch' })).data,
  got: (url) => got.post(url, { json }).text(),
  ky: (url) => ky.post(url, { json }).text(),
  superagent: async (url) => (await superagent.post(url).send(json)).text,
  'node-fetch': async (url) =>
    (await nodeFetch(url, { method: 'POST', body: JSON.stringify(json) })).text(),
}

for (const [name, post] of Object.entries(libraries)) {
  it(`${name}: mocked, passed through and refused, each seen once`, async (t) => {
    const real = await untilEnd(
      t,
      startRealServer(
        async (request) =>
          new Response(`real${await request.text()}`, {
            headers: { 'content-type': 'text/plain' },
          }),
      ),
    )
    const { seen } = startMocking(t, handlers)
    const mocked = async () => assert.equal(await post('https://api.test/mocked'), 'mocked{"a":1}')
    assert.deepEqual(await networkUseOf(mocked), [])
    assert.equal(await post(`${real.origin}/open`), 'real{"a":1}')
    await assert.rejects(post(`${real.origin}/shut`), /No handler matched POST/)
    assert.deepEqual(real.requests, ['POST /open'])
    assert.deepEqual(
      seen,
      ['https://api.test/mocked', `${real.origin}/open`, `${real.origin}/shut`].map(
        (url) => `POST ${url}`,
      ),
    )
  })
}

describeContract('axios', {
  create: () =>
    asFetch(async ({ body: data, ...options }) => {
      const response = await axios({
        ...options,
        data,
        responseType: 'stream',
        validateStatus: null,
      })
      const { status, statusText, headers, request } = response
      return {
        status,
        statusText,
        headers: { ...headers },
        body: response.data,
        url: request.res.responseUrl,
      }
    }),
  lacks: ['manual-redirects'],
})

describe('agents', () => {
  const certificate = createCertificate()
  const agents = {
    agentkeepalive: ['https', () => new KeepAliveAgent.HttpsAgent()],
    'https-proxy-agent': ['https', (proxy) => new HttpsProxyAgent(proxy.origin), 'CONNECT'],
    'http-proxy-agent': ['http', (proxy) => new HttpProxyAgent(proxy.origin), 'GET'],
    'tunnel-agent': [
      'https',
      ({ port }) =>
        tunnel.httpsOverHttp({ ca: certificate.cert, proxy: { host: '127.0.0.1', port } }),
      'CONNECT',
    ],
    "Node's own proxy support, for http": [
      'http',
      (proxy) => new nodeHttp.Agent({ proxyEnv: { http_proxy: proxy.origin } }),
      'GET',
    ],
    "Node's own proxy support, for https": [
      'https',
      (proxy) => new https.Agent({ proxyEnv: { https_proxy: proxy.origin } }),
      'CONNECT',
    ],
  }
  for (const [name, [scheme, createAgent, proxyMethod]] of Object.entries(agents)) {
    it(`${name}: matched on the final URL, and used only for real traffic`, async (t) => {
      const module = scheme === 'https' ? https : nodeHttp
      const proxy = await untilEnd(t, startProxy())
      const real = await untilEnd(
        t,
        listen(
          module.createServer(certificate, (_, response) => response.end('real')),
          scheme,
        ),
      )
      const { seen } = startMocking(t, handlers)
      const agent = createAgent(proxy)
      const get = async (url) =>
        text(
          (
            await once(
              module.get(url, { agent, ca: certificate.cert, servername: 'loopback.test' }),
              'response',
            )
          )[0],
        )

      const mocked = async () => assert.equal(await get(`${scheme}://api.test/mocked`), 'mocked')
      assert.deepEqual(await networkUseOf(mocked), [])
      assert.equal(await get(`${real.origin}/open`), 'real')
      await assert.rejects(get(`${real.origin}/shut`), /No handler matched/)
      assert.deepEqual(
        proxy.requests.map((line) => line.split(' ')[0]),
        proxyMethod ? [proxyMethod] : [],
      )
      assert.equal(seen.length, 3)
    })
  }
})

it('got ends its upload before a mock answers, and so has all its timings', async (t) => {
  startMocking(t, handlers)
  const { timings } = await got.post('http://api.test/mocked', { json })
  assert.equal(typeof timings.upload, 'number')
  assert.equal(typeof timings.phases.firstByte, 'number')
})
