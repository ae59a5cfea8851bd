import http from 'node:http'
import http2 from 'node:http2'
import { describeContract } from '../../support/contract.js'
import { http2Client, nodeHttpClient } from '../../support/node-clients.js'
import { listen, toListener } from '../../support/real-server.js'

const savedFetch = globalThis.fetch
const BROWSER_FEATURES = ['redirects', 'decompression']

describeContract('fetch', { create: () => (url, init) => fetch(url, init) })
describeContract('fetch saved before listen()', { create: () => savedFetch })
describeContract('node:https', { create: () => nodeHttpClient(), lacks: BROWSER_FEATURES })
describeContract('node:http without keep-alive', {
  create: () => nodeHttpClient({ agent: new http.Agent() }),
  mockedOrigin: 'http://api.test:8080',
  lacks: BROWSER_FEATURES,
})
describeContract('node:http2', {
  create: () => http2Client(),
  startServer: (backend) => listen(http2.createServer(toListener(backend))),
  lacks: [...BROWSER_FEATURES, 'reason-phrases'],
})
