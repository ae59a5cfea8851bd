import undici from 'undici'
import { cases } from '../../contract/cases.js'
import { asFetch, http2Client, nodeHttpClient } from '../../../support/node-clients.js'

const clients = {
  fetch: (url, init) => fetch(url, init),
  'node:https': nodeHttpClient(),
  'node:http2': http2Client(),
  undici: asFetch(async ({ url, ...options }) => {
    const { statusCode, headers, body } = await undici.request(url, options)
    return { status: statusCode, headers, body }
  }),
}

export const runCase = ({ client, name, base }) =>
  cases.find((it) => it.name === name).run(clients[client], base)
