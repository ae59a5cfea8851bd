import { statusOfRepeated } from '../../steering/repeated-answer.ts'

/** Makes the request anew from this page, through the mocks as they are now. Gives the status of the answer. */
export async function sendAgain(request: Request): Promise<number> {
  const { url, method, headers } = request
  const response = await fetch(url, {
    method,
    headers: [...headers],
    body: /^(GET|HEAD)$/.test(method) ? null : await request.arrayBuffer(),
    // The journal does not keep this setting, but a request that had cookies must have allowed them.
    credentials: headers.has('cookie') ? 'include' : 'same-origin',
  })
  return statusOfRepeated(response)
}
