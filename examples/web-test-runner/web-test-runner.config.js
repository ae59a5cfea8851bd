import { chromeLauncher } from '@web/test-runner'
import { mockPlugin } from 'standin/web-dev-server'

// Chromium does not start as root with its sandbox on.
const args = process.getuid?.() === 0 ? ['--no-sandbox'] : []

export default {
  files: 'test/*.test.js',
  nodeResolve: true,
  plugins: [mockPlugin()],
  // The first test includes the worker's start, which is slow on a busy machine.
  testFramework: { config: { timeout: 20_000 } },
  browsers: [chromeLauncher({ launchOptions: { args } })],
}
