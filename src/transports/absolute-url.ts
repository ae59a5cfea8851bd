import { pageUrl } from '../core/platform.ts'

/** Resolves and normalises a URL as a client would. Throws if it is not valid. */
export function absoluteUrl(url: string, base: string | undefined = documentBase()): string {
  return new URL(url, base).href
}

function documentBase(): string | undefined {
  return globalThis.document?.baseURI ?? pageUrl()
}
