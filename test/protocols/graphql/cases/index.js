export { clients } from './clients.js'
export { differences } from './differences.js'
export { matching } from './matching.js'
