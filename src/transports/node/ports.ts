import type { Mock, Settings } from '../../core/dispatch/mock.ts'
import { recordCoverageIfAsked } from '../../coverage/switch.ts'

export interface ServeOptions {
  /**
   * The port to listen on.
   * @default any free port
   */
  port?: number
  /**
   * The address to listen on. `0.0.0.0` lets other devices in.
   * @default '127.0.0.1'
   */
  host?: string
  /**
   * The pages that may call the port: origins, `'local'` and `'*'`. `'off'` leaves CORS to the
   * handlers.
   * @default ['local']
   */
  cors?: readonly string[] | 'off'
  /** Public names that lead to the port, such as a tunnel's. One may start with `*.`. */
  allowHosts?: readonly string[]
}

/** A real port on which a server answers. */
export interface Port {
  /** Its origin, such as `http://127.0.0.1:50123`, with no slash at the end. */
  readonly url: string
  /** Closes the port and its connections. */
  close(): Promise<void>
}

export interface Ports {
  serve(options?: ServeOptions): Promise<Port>
  closeAll(): void
}

/** The origins that this process serves on. */
const ownOrigins = new Set<string>()

export function createPorts(mock: Mock): Ports {
  const open = new Set<Promise<Port>>()

  async function start(options: ServeOptions | undefined, onClose: () => void): Promise<Port> {
    mock.hasStarted = true
    recordCoverageIfAsked(mock)
    const { serveMock } = await import('../http-server/serve-mock.ts')
    const { url, close } = await serveMock(mock, options)
    const origins = [url, url.replace(/127\.0\.0\.1|\[::1\]/, 'localhost')]
    for (const origin of origins) ownOrigins.add(origin)
    let closing: Promise<void> | undefined
    return {
      url,
      close(): Promise<void> {
        // Only the first time, since by a second call the number may be another port's.
        if (!closing) for (const origin of origins) ownOrigins.delete(origin)
        onClose()
        return (closing ??= close())
      },
    }
  }

  return {
    serve(options?: ServeOptions): Promise<Port> {
      const forget = (): void => void open.delete(port)
      const port = start(options, forget)
      open.add(port)
      return port.catch((error: unknown) => (forget(), Promise.reject(error)))
    },
    closeAll(): void {
      for (const port of open)
        port.then(
          ({ close }) => close(),
          () => {},
        )
    },
  }
}

/** Lets this process's requests through to its own ports, where the mocks will see them. */
export function sparingOwnPorts(settings: Settings): Settings {
  const isOwn = (origin: string): boolean => ownOrigins.has(origin.replace(/^ws/, 'http'))
  return {
    ...settings,
    covers: (url, alias) =>
      !(ownOrigins.size > 0 && isOwn(url.origin)) && settings.covers(url, alias),
  }
}
