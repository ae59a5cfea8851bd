import { readFileSync } from 'node:fs'
import { createSecureContext } from 'node:tls'
import { messageOf } from '../../core/base/errors.ts'
import { unicodeEncodingOf } from '../../documents/decode.ts'
import { CliError } from '../command.ts'

/** A certificate and its private key: either the paths of their files, or what those hold. */
export interface Credentials {
  readonly cert: string
  readonly key: string
}

export function readCredentials(files: Credentials): Credentials {
  const credentials = { cert: read('--cert', files.cert), key: read('--key', files.key) }
  try {
    createSecureContext(credentials)
  } catch (error) {
    throw new CliError(
      `${files.cert} and ${files.key} are not a certificate and its key, in PEM and with no passphrase: ${messageOf(error)}`,
    )
  }
  return credentials
}

function read(option: string, path: string): string {
  let bytes: Uint8Array
  try {
    bytes = readFileSync(path)
  } catch (error) {
    throw new CliError(
      `${option} names ${path}, which cannot be read (${(error as NodeJS.ErrnoException).code}).`,
    )
  }
  const text = new TextDecoder(unicodeEncodingOf(bytes)).decode(bytes)
  // Node takes an empty text for none, and then fails every handshake.
  if (!text.includes('-----BEGIN '))
    throw new CliError(`${option} takes a PEM file, and ${path} is not one.`)
  return text
}
