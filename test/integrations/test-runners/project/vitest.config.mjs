import { standin } from 'standin/vite'
import { version } from 'vitest/node'

const executablePath = process.env.BROWSER_PATH

async function chromium() {
  if (version.startsWith('3.')) {
    const instances = [{ browser: 'chromium', launch: { executablePath } }]
    return { provider: 'playwright', instances }
  }
  const { playwright } = await import('@vitest/browser-playwright')
  const provider = playwright({ launchOptions: { executablePath } })
  return { provider, instances: [{ browser: 'chromium' }] }
}

export default {
  plugins: process.env.VITE_TRANSPORT === 'worker' ? [standin()] : [],
  cacheDir: `${process.env.NODE_MODULES}/.vite`,
  test: {
    globals: true,
    include: ['{shared,vitest}/*.spec.*'],
    setupFiles: ['vitest/setup.mjs'],
    maxConcurrency: 200,
    browser: {
      enabled: Boolean(executablePath),
      headless: true,
      screenshotFailures: false,
      ...(executablePath && (await chromium())),
    },
  },
}
