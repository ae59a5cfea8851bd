import { http, HttpResponse } from 'msw'

export const URL = 'https://api.test/answer'
export const answer = (text) => http.get(URL, () => HttpResponse.text(text))

/** Shows the answer. A failure is left unhandled, as careless components leave it. */
export function render() {
  const element = document.createElement('p')
  void fetch(URL).then(async (response) => (element.textContent = await response.text()))
  return element
}
