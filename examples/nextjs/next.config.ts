import type { NextConfig } from 'next'
import { withStandin } from 'standin/next'

const config: NextConfig = {
  // The example lies inside a repository that has a lockfile of its own.
  turbopack: { root: import.meta.dirname },
  agentRules: false,
  // Otherwise Next.js asks the internet about newer versions of itself.
  experimental: { agentUpgrade: false },
}

export default withStandin(config, { handlers: 'mocks/handlers.ts', devtools: true })
