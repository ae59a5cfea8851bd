import type { NextConfig } from 'next'

export default {
  // The example lies inside a repository that has a lockfile of its own.
  turbopack: { root: import.meta.dirname },
  agentRules: false,
  experimental: {
    // Otherwise a hot update shows the answer from before a handler was edited.
    serverComponentsHmrCache: false,
    // Otherwise Next.js asks the internet about newer versions of itself.
    agentUpgrade: false,
  },
} satisfies NextConfig
