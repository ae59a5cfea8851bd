import { once } from 'node:events'
import { createServer, type AddressInfo, type Socket } from 'node:net'
import { originOf } from '../../transports/node/socket-disguise.ts'
import { CliError } from '../command.ts'
import type { ServeOptions } from './options.ts'

/** Opens the port, and gives its origin. Connections come with nothing read from them. */
export async function listen(
  { host, port, tls }: ServeOptions,
  accept: (socket: Socket) => void,
): Promise<string> {
  const open = async (address: string, number: number): Promise<AddressInfo> => {
    const server = createServer({ pauseOnConnect: true }, accept).listen(number, address)
    await once(server, 'listening')
    return server.address() as AddressInfo
  }
  try {
    const bound = await open(host ?? '127.0.0.1', port)
    if (host === undefined) {
      // Some clients try only this one for `localhost`. Some machines do not have it.
      await open('::1', bound.port).catch((error: NodeJS.ErrnoException) => {
        if (error.code === 'EADDRINUSE' && port !== 0) throw error
      })
    }
    return originOf({ host: bound.address, port: bound.port, secure: tls !== undefined })
  } catch (error) {
    throw new CliError(explain(error as NodeJS.ErrnoException, host, port))
  }
}

function explain(
  { code, message }: NodeJS.ErrnoException,
  host = 'localhost',
  port: number,
): string {
  const another = 'Choose another with --port, or any free one with --port 0.'
  if (code === 'EADDRINUSE') return `Port ${port} is in use. ${another}`
  if (code === 'EACCES') return `This user may not open port ${port}. ${another}`
  return `Cannot listen on ${host} (${code ?? message}). Give --host an address of this machine.`
}
