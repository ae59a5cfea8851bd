export { isCommonAssetRequest } from '../core/common-assets.ts'
