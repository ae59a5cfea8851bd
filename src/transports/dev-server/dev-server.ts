// Runs handlers once, in a dev server, for the server's own requests and for those of its pages.
import type { AddressInfo, Server } from 'node:net'
import { realmState } from '../../core/base/realm-state.ts'
import { DEV_SERVERS } from '../../core/base/symbols.ts'
import { intercept } from '../node/interception.ts'
import { DevMock, type HandlersModule } from './dev-mock.ts'
import { Front, type FrontAccess } from './front.ts'
import { standBefore } from './stand-before.ts'
import { shareWithWorkers } from './threads.ts'

export interface DevServerOptions extends Omit<FrontAccess, 'token'> {
  /** The absolute path of the module of handlers. */
  readonly file: string
  /** The same, as the user wrote it. */
  readonly label: string
  readonly hasPanel: boolean
  /** Left out where the framework keeps its server to itself. Then it is any server of this process. */
  readonly httpServer?: Server | null | undefined
  /** Gives the module as it is now. */
  importModule(): Promise<HandlersModule>
}

/** One user's share in the mocks. A framework may run several Vite servers, and replaces them on a restart. */
export interface Attachment {
  /** Takes up the module as it is now. It never rejects. */
  reload(): Promise<void>
  detach(): void
}

class DevServer {
  readonly #dev: DevMock
  readonly #front: Front
  readonly #started: Promise<() => void>
  readonly #stopIntercepting: () => void
  readonly #onEnd: () => void
  /** The first one loads the handlers. Each has its own copy of a module, so they must not take turns. */
  readonly #users: DevServerOptions[] = []
  #loading = Promise.resolve()

  constructor(options: DevServerOptions, onEnd: () => void) {
    const token = process.env.STANDIN_CONTROL_TOKEN || crypto.randomUUID()
    this.#dev = new DevMock(options.label)
    this.#front = new Front(this.#dev, { ...options, token }, options.hasPanel)
    this.#onEnd = onEnd
    this.#started = shareWithWorkers(this.#dev.forServer)
    this.#stopIntercepting = intercept(this.#dev.forServer)
    console.info(
      `[standin] Mocking the server and its pages with ${options.label}. To steer it from another device, open /__standin/#standin-token=${token}`,
    )
  }

  attach(user: DevServerOptions): Attachment {
    this.#users.push(user)
    const { httpServer } = user
    httpServer?.on('listening', () => {
      const { port } = httpServer.address() as AddressInfo
      if (port) this.#dev.noteOwnOrigin(`http://localhost:${port}`)
    })
    const stepAside = standBefore(user.httpServer, this.#front)
    return {
      reload: () => this.#reload(),
      detach: () => {
        const position = this.#users.indexOf(user)
        if (position === -1) return
        this.#users.splice(position, 1)
        stepAside()
        if (user.httpServer || this.#users.length === 0) this.#front.close()
        if (this.#users.length === 0) this.#end()
      },
    }
  }

  /** One after the other, so that an older version never replaces a newer one. */
  #reload(): Promise<void> {
    return (this.#loading = this.#loading.then(async () => {
      await this.#started
      const [user] = this.#users
      if (user) await this.#dev.load(() => user.importModule())
    }))
  }

  #end(): void {
    this.#stopIntercepting()
    void this.#started.then((stop) => stop())
    this.#onEnd()
  }
}

/** Call `reload()` to load the handlers for the first time. */
export function attachDevServer(options: DevServerOptions): Attachment {
  const servers = realmState(DEV_SERVERS, () => new Map<string, DevServer>())
  // A restart with the same options keeps the journal and the choices.
  const key = JSON.stringify([options.file, options.hasPanel, options.allowHosts])
  if (!servers.has(key)) servers.set(key, new DevServer(options, () => servers.delete(key)))
  return servers.get(key)!.attach(options)
}
