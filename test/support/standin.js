// For suites with a package.json of their own, where the name "standin" does not resolve.
export * from 'standin'
export { setupServer } from 'standin/node'

export const importStandin = (subpath = '') => import(`standin${subpath}`)
