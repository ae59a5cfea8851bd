const { default: Sequencer } = require('@jest/test-sequencer')

module.exports = class extends Sequencer {
  sort(files) {
    return files.toSorted((one, other) => one.path.localeCompare(other.path))
  }
}
