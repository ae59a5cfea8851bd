import { useEffect, useState } from 'react'

const API = 'https://library.test'

async function get<Body>(path: string): Promise<Body> {
  const response = await fetch(API + path)
  if (!response.ok) throw new Error(`The library answered ${response.status}.`)
  return response.json()
}

export function Shelf() {
  const [text, setText] = useState('Loading…')

  useEffect(() => {
    Promise.all([get<{ name: string }>('/me'), get<string[]>('/books')]).then(
      ([{ name }, books]) => setText(`${name} has ${books.join(', ') || 'no books'}.`),
      (error: Error) => setText(error.message),
    )
  }, [])

  async function borrow() {
    const body = JSON.stringify({ title: 'Walden' })
    const response = await fetch(`${API}/loans`, { method: 'POST', body })
    setText(response.ok ? 'Borrowed.' : 'That did not work.')
  }

  return (
    <section>
      <p role="status">{text}</p>
      <button onClick={borrow}>Borrow Walden</button>
    </section>
  )
}
