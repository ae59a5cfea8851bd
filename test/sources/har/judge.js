// Compares a replay with its entry in the file. It shares no code with standin's reader.
import assert from 'node:assert/strict'

/** A replay is free to change these: they describe the transfer, or cookies, whose dates move. */
const ABOUT_TRANSFER =
  /^(:|connection|keep-alive|transfer-encoding|content-(length|encoding)|set-cookie)/i

/** What the app itself cancelled gives way to the request that it waited for. */
const CANCELLED = /^(net::ERR_ABORTED|NS_BINDING_ABORTED|cancell?ed)$/i

export const isReplayable = ({ request, response }) =>
  request.url.startsWith('http') &&
  response.status !== 101 &&
  (response.status > 0 || !CANCELLED.test(response._error))

/** Sends an entry's request to whatever mocks are listening. */
export async function assertReplays({ request, response: recorded }) {
  const { url, method, postData } = request
  const fields = postData?.params?.map(({ name, value }) => [name, value])
  const body = postData?.text || (fields?.length ? new URLSearchParams(fields) : undefined)
  const sending = fetch(url, { method, headers: headersOf(request), body, redirect: 'manual' })
  // A miss rejects too, but with standin's own error.
  if (recorded.status <= 0) return assert.rejects(sending, TypeError)

  const response = await sending
  assert.equal(response.status, recorded.status)
  for (const [name, value] of headersOf(recorded)) assert.equal(response.headers.get(name), value)
  const cookies = recorded.headers.filter(({ name }) => /^set-cookie$/i.test(name))
  assert.deepEqual(
    response.headers.getSetCookie().map((cookie) => cookie.split(';')[0]),
    cookies
      .flatMap(({ value }) => value.split(/\n|, (?=[\w.-]+=)/))
      .map((cookie) => cookie.split(';')[0]),
  )
  const { text = '', encoding = 'utf8' } = recorded.content
  const hasBody = method !== 'HEAD' && ![204, 205, 304].includes(recorded.status)
  const expected = Buffer.from(hasBody ? text : '', encoding)
  assert.ok(expected.equals(await response.bytes()), 'the body differs')
}

function headersOf({ headers }) {
  const kept = headers.filter(({ name }) => !ABOUT_TRANSFER.test(name))
  return new Headers(kept.map(({ name, value }) => [name, value]))
}
