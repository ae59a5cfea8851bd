// This folder has a package.json of its own, where the name "standin" does not resolve.
import { createRequire } from 'node:module'

export const requireStandin = createRequire(new URL('../../../package.json', import.meta.url))
