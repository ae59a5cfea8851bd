export async function addBook(title: string): Promise<unknown> {
  const response = await fetch('https://api.test/books', {
    method: 'POST',
    body: JSON.stringify({ title }),
  })
  return response.json()
}
