module.exports = {
  testMatch: ['<rootDir>/{shared,jest}/*.spec.js'],
  setupFilesAfterEnv: ['<rootDir>/jest/setup.js'],
  maxConcurrency: 200,
  transform: {},
}
