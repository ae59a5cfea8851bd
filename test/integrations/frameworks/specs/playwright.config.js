export default {
  fullyParallel: true,
  workers: 2,
  timeout: 180_000,
  expect: { timeout: 120_000 },
  reporter: 'list',
  use: {
    baseURL: process.env.APP_URL,
    launchOptions: { executablePath: process.env.CHROMIUM_PATH },
  },
}
