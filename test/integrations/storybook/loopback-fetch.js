// Loaded into Storybook's development server, which fetches its news whatever its settings say.
const { fetch } = globalThis

globalThis.fetch = async (input, init) => {
  const { hostname } = new URL(input.url ?? input)
  if (hostname === '127.0.0.1' || hostname === 'localhost') return fetch(input, init)
  throw new TypeError(`A test may not contact ${hostname}.`)
}
