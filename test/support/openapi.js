export { fromOpenApi } from 'standin/openapi'
