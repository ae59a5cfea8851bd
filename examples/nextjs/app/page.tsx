import { Greeting } from './greeting'

export default async function Page() {
  const response = await fetch('https://api.test/books', { cache: 'no-store' })
  const titles: string[] = response.ok ? await response.json() : ['The library is closed.']
  return (
    <main>
      <Greeting />
      <ul>
        {titles.map((title) => (
          <li key={title}>{title}</li>
        ))}
      </ul>
    </main>
  )
}
