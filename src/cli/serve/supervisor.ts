import type { Socket } from 'node:net'
import { relative } from 'node:path'
import { NOTHING_CHOSEN, type Chosen } from '../../transports/control/chosen.ts'
import { Generation, type Loading } from './generation.ts'
import type { ServeOptions } from './options.ts'
import { countOf, printProblem } from './output.ts'
import { watch } from './watcher.ts'

/** Gives each connection to the newest mocks that loaded. */
export class Supervisor {
  readonly #options: ServeOptions
  readonly #alive = new Set<Generation>()
  /** Connections that came while there were no mocks. */
  readonly #waiting: Socket[] = []
  #serving: Generation | undefined
  #loading: Generation | undefined
  /** The last that was tried, whose files are those that a next edit can be in. */
  #latest: Generation | undefined
  /** Kept here, so that saving a file does not undo what clients have chosen. */
  #chosen: Chosen = NOTHING_CHOSEN
  #isStopped = false

  constructor(options: ServeOptions) {
    this.#options = options
  }

  /** Gives undefined if it is stopped in the meantime. */
  async start(): Promise<Loading | undefined> {
    const loading = await this.#load()
    if (this.#options.watch) {
      watch(
        () => this.#latest!.files,
        (path) => void this.#reload(`after a change to ${relative('', path)}`),
      )
    }
    return loading
  }

  accept(socket: Socket): void {
    socket.on('error', () => {})
    if (this.#serving) return this.#serving.serve(socket)
    this.#waiting.push(socket)
    // Only now, so that mocks which end their process cannot keep the machine busy.
    if (!this.#loading) void this.#reload('for a new connection')
  }

  async stop(): Promise<void> {
    this.#isStopped = true
    this.#loading?.kill()
    this.#serving = this.#loading = undefined
    await Promise.all([...this.#alive].map((generation) => generation.stop()))
  }

  async #reload(reason: string): Promise<void> {
    const loading = this.#isStopped ? undefined : await this.#load()
    if (loading?.type === 'loaded') {
      console.log(`Reloaded ${reason}: ${countOf(loading.routes.length, 'handler')}.`)
    } else if (loading) {
      const outcome = this.#serving ? 'The last good mocks stay' : 'There are no mocks to serve'
      printProblem(`Not reloaded ${reason}. ${outcome}.\n${loading.problem}`)
    }
  }

  /** Gives undefined if a later call has overtaken this one. */
  async #load(): Promise<Loading | undefined> {
    this.#loading?.kill()
    this.#serving?.drain()
    const generation = (this.#loading = this.#latest = this.#spawn())
    const loading = await generation.loading
    if (generation !== this.#loading) return undefined
    this.#loading = undefined

    if (loading.type === 'failed') {
      generation.kill()
      this.#serving?.showProblem(loading.problem)
      for (const socket of this.#waiting.splice(0)) socket.destroy()
      return loading
    }
    const previous = this.#serving
    this.#serving = generation
    generation.steer(this.#chosen)
    for (const socket of this.#waiting.splice(0)) generation.serve(socket)
    await previous?.retire()
    return loading
  }

  #spawn(): Generation {
    const generation = new Generation(this.#options, (chosen) => {
      this.#chosen = chosen
      // The request was under way during a reload.
      if (generation !== this.#serving) this.#serving?.steer(chosen)
    })
    this.#alive.add(generation)
    void generation.ended.then((how) => {
      this.#alive.delete(generation)
      if (generation !== this.#serving) return
      this.#serving = undefined
      printProblem(
        `The mocks ended their process, with ${how}. The next request starts them again.`,
      )
    })
    return generation
  }
}
