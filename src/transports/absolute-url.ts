import { pageUrl } from '../core/base/platform.ts'

/** An object, so that it can be patched where `URL` is incomplete. */
export const urlResolver = {
  resolve: (url: string, base?: string): string => new URL(url, base).href,
}

/** Resolves and normalises a URL as a client would. Throws if it is not valid. */
export function absoluteUrl(url: string, base: string | undefined = documentBase()): string {
  return urlResolver.resolve(url, base)
}

function documentBase(): string | undefined {
  return globalThis.document?.baseURI ?? pageUrl()
}
