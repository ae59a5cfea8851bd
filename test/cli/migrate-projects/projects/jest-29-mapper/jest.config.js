module.exports = {
  preset: 'ts-jest',
  moduleNameMapper: {
    // What "^(\.{1,2}/.*)\.js$" means in a string: the backslashes are lost.
    '^(.{1,2}/.*).js$': '$1',
    '^msw/node$': '<rootDir>/node_modules/msw/lib/node/index.js',
  },
}
