import { useEffect, useState } from 'react'

export async function loader() {
  return (await fetch('https://api.test/books')).json()
}

export default function Home({ loaderData: books }) {
  const [user, setUser] = useState()
  useEffect(() => {
    void fetch('https://api.test/user').then(async (response) => setUser(await response.json()))
  }, [])
  return (
    <main>
      <h1>Hello {user?.name}</h1>
      <ul>
        {books.map((book) => (
          <li key={book}>{book}</li>
        ))}
      </ul>
    </main>
  )
}
