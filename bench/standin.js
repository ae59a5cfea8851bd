// For benchmarks with a package.json of their own, where the name "standin" does not resolve.
export const resolveStandin = (entry) => import.meta.resolve(entry)
