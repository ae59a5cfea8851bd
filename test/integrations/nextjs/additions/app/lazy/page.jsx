'use client'

import { useEffect, useState } from 'react'

// Next.js builds this for the server too, so each entry must resolve on both sides.
export default function Page() {
  const [text, setText] = useState('')
  useEffect(() => {
    void (async () => {
      const { http } = await import('standin')
      if (typeof window === 'undefined') (await import('standin/node')).setupServer()
      if (location.hash === '#never') (await import('standin/node')).setupServer()
      const { setupWorker } = await import('standin/browser')
      const own = http.get('https://api.test/:name', () => new Response('app'))
      await setupWorker(own).start({ transport: 'page', quiet: true })
      const ask = async (name) => (await fetch(`https://api.test/${name}`)).text()
      setText(`${await ask('one')} ${await ask('two')}`)
    })()
  }, [])
  return <h1>{text}</h1>
}
