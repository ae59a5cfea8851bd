import { playwright } from '@vitest/browser-playwright'

const executablePath = process.env.BROWSER_PATH

export default {
  cacheDir: '../node_modules/.vite',
  test: {
    globals: true,
    include: ['{shared,vitest}/*.spec.*'],
    setupFiles: ['vitest/setup.mjs'],
    maxConcurrency: 200,
    browser: {
      enabled: Boolean(executablePath),
      headless: true,
      screenshotFailures: false,
      provider: playwright({ launchOptions: { executablePath } }),
      instances: [{ browser: 'chromium' }],
    },
  },
}
