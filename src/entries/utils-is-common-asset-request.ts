export { isCommonAssetRequest } from '../core/http/common-assets.ts'
