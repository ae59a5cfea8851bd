// One set of handlers for every client. The library is a parameter, so that `require` can supply it.
globalThis.createHandlers = ({ http, HttpResponse }) => [
  http.post('https://api.test/greet/:name', async ({ params, request }) =>
    HttpResponse.json({ name: params.name, sent: await request.text() }),
  ),
  http.get('https://api.test/badge', () =>
    HttpResponse.xml('<svg xmlns="http://www.w3.org/2000/svg" width="31" height="17"/>', {
      headers: { 'content-type': 'image/svg+xml' },
    }),
  ),
]
