import { getResponse, http } from 'standin'
import { rest, setupServer as setupLegacyServer } from 'standin/legacy'
import { setupServer } from 'standin/node'

const handlers = [rest.get('/old', (_, res) => res()), http.get('/new', () => new Response())]

setupServer(...handlers).use(...handlers)
setupLegacyServer(...handlers).use(...handlers)
void getResponse(handlers, new Request('https://api.test'))
