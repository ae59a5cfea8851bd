export async function GET() {
  const response = await fetch('https://api.test/books', { cache: 'no-store' })
  return Response.json(await response.json())
}
