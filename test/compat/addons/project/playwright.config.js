export default {
  testDir: 'browser',
  outputDir: 'generated/playwright',
  workers: 1,
  reporter: 'list',
  use: {
    launchOptions: {
      executablePath: process.env.CHROMIUM_PATH,
      args: ['--disable-gpu', '--disable-quic'],
    },
  },
}
