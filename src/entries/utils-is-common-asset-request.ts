export { isCommonAssetRequest } from './index.ts'
