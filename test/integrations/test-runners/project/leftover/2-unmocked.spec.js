const { once } = require('node:events')
const { createServer, get } = require('node:http')

test('reaches a real server', async () => {
  const server = createServer((_request, response) => response.writeHead(204).end())
  await once(server.listen(0, '127.0.0.1'), 'listening')
  try {
    const request = get({ host: '127.0.0.1', port: server.address().port, agent: false })
    const [response] = await once(request, 'response')
    expect(response.resume().statusCode).toBe(204)
  } finally {
    server.close()
  }
})
