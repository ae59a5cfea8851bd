// Each spec changes Jest as a later version might, and has a test that passes by itself.
module.exports = { transform: {} }
