import { execFileSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

/** A throw-away, self-signed certificate for 127.0.0.1. */
export function createCertificate() {
  const folder = mkdtempSync(join(tmpdir(), 'standin-certificate-'))
  const command =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=loopback.test -addext subjectAltName=IP:127.0.0.1,DNS:loopback.test -keyout key.pem -out cert.pem'
  execFileSync('openssl', command.split(' '), { cwd: folder, stdio: 'pipe' })
  const [key, cert] = ['key.pem', 'cert.pem'].map((file) =>
    readFileSync(join(folder, file), 'utf8'),
  )
  rmSync(folder, { recursive: true })
  return { key, cert }
}
