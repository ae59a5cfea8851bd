import { http } from 'standin'
import { setupServer } from 'standin/native'

export const config = { matcher: '/edge' }

setupServer(http.get('https://edge.test/own', () => new Response('own'))).listen({
  only: ['https://edge.test/own'],
})

export async function middleware({ nextUrl }) {
  const answer = await fetch(`https://edge.test/${nextUrl.searchParams.get('ask')}`)
  return new Response(`${EdgeRuntime}: ${await answer.text()}`)
}
