import { defineConfig } from '@playwright/test'

export default defineConfig({
  testDir: 'tests',
  fullyParallel: true,
  // Playwright puts the named group in the environment, so the app can take any free port.
  webServer: { command: 'node app/serve.js', wait: { stdout: /port (?<app_port>\d+)\./ } },
  use: {
    baseURL: `http://127.0.0.1:${process.env.APP_PORT}`,
    launchOptions: { executablePath: process.env.CHROMIUM_PATH },
  },
})
