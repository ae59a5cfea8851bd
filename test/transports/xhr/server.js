// Runs in a thread of its own, because a synchronous XHR blocks the test's.
import { parentPort } from 'node:worker_threads'
import { startRealServer } from '../../support/real-server.js'
import { respond } from './routes.js'

const page = () =>
  new Response('<!doctype html>', { headers: { 'content-type': 'text/html; charset=utf-8' } })
const answer = (request) => Promise.resolve(respond(request)).catch(() => Response.error())
const { origin } = await startRealServer((request) =>
  request.url.includes('/contract/') ? answer(request) : page(),
)
parentPort.postMessage(origin)
