import { defineConfig } from '@playwright/test'

export default defineConfig({
  testDir: 'tests',
  fullyParallel: true,
  workers: 2,
  webServer: {
    command: 'next start --hostname 127.0.0.1 --port 0',
    env: { NODE_OPTIONS: '--require standin/register' },
    // Playwright puts the named group in the environment, so the app can take any free port.
    wait: { stdout: /127\.0\.0\.1:(?<app_port>\d+)[^]*Ready/ },
  },
  use: {
    baseURL: `http://127.0.0.1:${process.env.APP_PORT}`,
    launchOptions: { executablePath: process.env.CHROMIUM_PATH },
  },
})
