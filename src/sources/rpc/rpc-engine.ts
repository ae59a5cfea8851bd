// All that imports the peers is behind this file, which `peers.ts` loads on first use.
export { answerCall } from './call.ts'
export { firstMessageOf } from './first-message.ts'
export { loadService } from './load-service.ts'
