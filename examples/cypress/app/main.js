async function showBooks() {
  const response = await fetch('/api/books')
  const text = response.ok ? (await response.json()).join(', ') : 'The library is down.'
  document.querySelector('#books').textContent = text
}

async function borrow() {
  const query = 'mutation Borrow($title: String!) { borrow(title: $title) { due } }'
  const response = await fetch('/graphql', {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ query, variables: { title: 'Walden' } }),
  })
  const { data } = await response.json()
  document.querySelector('#loan').textContent = `Due on ${data.borrow.due}`
}

document.querySelector('#refresh').addEventListener('click', showBooks)
document.querySelector('#borrow').addEventListener('click', borrow)
showBooks()
