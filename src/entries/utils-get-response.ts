export { getResponse } from '../core/handlers/get-response.ts'
