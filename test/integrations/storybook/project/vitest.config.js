import { join } from 'node:path'
import { storybookTest } from '@storybook/addon-vitest/vitest-plugin'
import { playwright } from '@vitest/browser-playwright'

const launchOptions = JSON.parse(process.env.LAUNCH_OPTIONS)

export default {
  plugins: [storybookTest({ configDir: join(import.meta.dirname, process.env.CONFIG_DIR) })],
  test: {
    testTimeout: 120_000,
    browser: {
      enabled: true,
      headless: true,
      screenshotFailures: false,
      provider: playwright({ launchOptions }),
      instances: [{ browser: 'chromium' }],
    },
  },
}
