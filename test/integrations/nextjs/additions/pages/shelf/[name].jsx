import Link from 'next/link'

export async function getServerSideProps({ params, req }) {
  const answer = await fetch(`https://api.test/shelves/${params.name}`)
  return { props: { title: await answer.text(), cookies: Object.keys(req.cookies) } }
}

export default function Shelf({ title, cookies }) {
  return (
    <main>
      <h1>{[title, ...cookies].join()}</h1>
      <Link href="/shelf/second">Next</Link>
    </main>
  )
}
