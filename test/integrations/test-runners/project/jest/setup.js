const { delay, http, HttpResponse } = require('standin')
const { setupMocks } = require('standin/jest')

const mock = setupMocks([[http.get('https://api.test/user', () => HttpResponse.text('default'))]], {
  method: 'post',
  endpoint: 'https://api.test/orders',
  handler: () => new Response('ordered'),
})

// For the specs that both runners share, which can neither import nor require.
Object.assign(globalThis, { mock, delay, http, HttpResponse, clock: jest })
module.exports = { mock }
