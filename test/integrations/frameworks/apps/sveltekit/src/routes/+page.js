export async function load({ fetch }) {
  return { books: await (await fetch('https://api.test/books')).json() }
}
