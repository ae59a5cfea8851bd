module.exports = { transform: {}, testSequencer: '<rootDir>/by-name.js' }
