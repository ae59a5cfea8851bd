import { pageUrl } from '../core/base/platform.ts'

/** Most URLs are written as the parser would give them back, and so need not be parsed. */
const NORMAL_URL =
  /^https?:\/\/[a-z](?:[a-z\d]|-[a-z\d]|\.[a-z])*(?::[1-9]\d{3})?(?:\/[\w~-]*)+(?:\?[\w=&-]+)?$/

/** An object, so that it can be patched where `URL` is incomplete. */
export const urlResolver = {
  resolve: (url: string, base?: string): string => new URL(url, base).href,
}

/** Resolves and normalises a URL as a client would. Throws if it is not valid. */
export function absoluteUrl(url: string, base?: string): string {
  return NORMAL_URL.test(url) ? url : urlResolver.resolve(url, base ?? documentBase())
}

function documentBase(): string | undefined {
  return globalThis.document?.baseURI ?? pageUrl()
}
