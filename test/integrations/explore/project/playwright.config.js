export default {
  timeout: 1_800_000,
  workers: 1,
  reporter: 'list',
  outputDir: '../.cache/results',
  expect: { timeout: 60_000 },
  use: { launchOptions: { executablePath: process.env.CHROMIUM_PATH } },
}
