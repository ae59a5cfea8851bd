import { invalidOption } from '../../core/base/option-check.ts'

export interface CookieOptions {
  domain?: string
  encode?(value: string): string
  expires?: Date
  httpOnly?: boolean
  maxAge?: number
  path?: string
  sameSite?: boolean | 'lax' | 'strict' | 'none'
  secure?: boolean
}

/**
 * Writes what it is given, as msw 1 does. A cookie library would refuse what a browser ignores,
 * such as `SameSite=None` without `Secure`, and so fail the whole response.
 */
export function formatCookie(name: string, value: string, options: CookieOptions): string {
  const { encode = encodeURIComponent, maxAge, domain, path, expires, sameSite } = options
  const policy = sameSite === true ? 'strict' : sameSite && sameSite.toLowerCase()
  const parts = [
    `${name}=${encode(value)}`,
    maxAge !== undefined && maxAge !== null && `Max-Age=${Math.floor(maxAge)}`,
    domain && `Domain=${domain}`,
    path && `Path=${path}`,
    expires && `Expires=${expires.toUTCString()}`,
    options.httpOnly && 'HttpOnly',
    options.secure && 'Secure',
    policy && `SameSite=${policy.replace(/^./, (first) => first.toUpperCase())}`,
  ].filter((part): part is string => Boolean(part))
  if (parts.some((part) => part.includes(';'))) {
    throw invalidOption(
      `ctx.cookie() got a ";" in the name, an option or the encoded value of "${name}". Give each attribute as an option, such as { path: '/' }.`,
    )
  }
  return parts.join('; ')
}
