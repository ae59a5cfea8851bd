require('./public/handlers.js')

module.exports = async function ask(standin, { setupServer }, axios) {
  const server = setupServer(...globalThis.createHandlers(standin))
  server.listen({ onUnhandledRequest: 'error' })
  const url = 'https://api.test/greet/Zoë'
  const answers = {
    fetch: await (await fetch(url, { method: 'POST', body: 'by fetch' })).json(),
    axios: (await axios.post(url, 'by axios', { proxy: false })).data,
  }
  server.close()
  console.log(JSON.stringify(answers))
}
