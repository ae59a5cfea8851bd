// Loaded into a framework. It refuses every connection that would leave the machine, and says so.
const { Socket } = require('node:net')

const { connect } = Socket.prototype
Socket.prototype.connect = function (...args) {
  const [options, name] = args.flat()
  const host = (typeof options === 'object' ? options.host : name) ?? 'localhost'
  if (typeof host !== 'string' || /^(localhost|127\.0\.0\.1|::1)$/.test(host)) {
    return connect.apply(this, args)
  }
  console.error(`Tried to leave the machine for ${host}.`)
  process.nextTick(() => this.destroy(new Error(`${host} is not on loopback.`)))
  return this
}
