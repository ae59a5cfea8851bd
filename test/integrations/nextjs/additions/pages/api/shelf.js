export default async function handler({ body }, response) {
  const answer = await fetch(`https://api.test/shelves/${body.name}`)
  response.send(await answer.text())
}
