import { splitUrl, type UrlParts } from './url.ts'

const ASSET_EXTENSION =
  /\.(s?css|less|m?[jt]sx?|html|ttf|otf|woff2?|eot|gif|jpe?g|png|avif|webp|svg|ico|mp[34]|webm|ogg|mov|wav|flac|aac|pdf|txt|csv|json|xml|md|zip|tar|gz|rar|7z)$/i
const DEV_SERVER_PATH = /node_modules|@vite|^\/@(react-refresh|fs|id)\b/

/** Whether a request looks like one for a static file or a dev server's module. */
export function isCommonAssetRequest(request: Request): boolean {
  return isCommonAsset(splitUrl(request.url))
}

export function isCommonAsset({ origin, pathname }: UrlParts): boolean {
  return (
    origin.startsWith('file:') ||
    origin.endsWith('//fonts.googleapis.com') ||
    DEV_SERVER_PATH.test(pathname) ||
    ASSET_EXTENSION.test(pathname)
  )
}
