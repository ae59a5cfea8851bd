import { fork, type ChildProcess } from 'node:child_process'
import type { Socket } from 'node:net'
import { createInterface } from 'node:readline'
import { fileURLToPath } from 'node:url'
import type { Chosen } from '../../transports/control/chosen.ts'
import { FILE_REPORTS_FD, type FileReport } from './file-reports.ts'
import { GRACE_MS, type Order, type Report } from './messages.ts'
import type { ServeOptions } from './options.ts'
import { WatchedFiles } from './watcher.ts'

/** How long mocks that are stuck in a loop can hold up Ctrl-C. */
const STOP_MS = 3000

export type Loading = Extract<Report, { type: 'loaded' | 'failed' }>

/**
 * One version of the mocks, in a process of its own. Node cannot unload a module, but when a
 * process ends, its modules, timers and sockets all go with it.
 */
export class Generation {
  readonly files: WatchedFiles = new WatchedFiles()
  readonly loading: Promise<Loading>
  /** Resolves to the exit code or the signal. */
  readonly ended: Promise<string>
  readonly #retired: Promise<unknown>
  readonly #child: ChildProcess

  constructor(options: ServeOptions, onSteered: (chosen: Chosen) => void) {
    const runner = fileURLToPath(new URL('serve-runner.mjs', import.meta.url))
    const child = fork(runner, [JSON.stringify(options)], {
      stdio: ['ignore', 'inherit', 'inherit', 'ipc', 'pipe'],
    })
    const reportOf = <Type extends Report['type']>(type: Type): Promise<Report & { type: Type }> =>
      new Promise((resolve) =>
        child.on(
          'message',
          (report: Report & { type: Type }) => report?.type === type && resolve(report),
        ),
      )
    createInterface(child.stdio[FILE_REPORTS_FD] as Socket)
      .on('line', (line) => this.files.note(JSON.parse(line) as FileReport))
      .on('error', () => {})
    child.on('message', (report: Report) => report?.type === 'steered' && onSteered(report.chosen))
    this.#child = child
    this.ended = new Promise((resolve) => {
      child.on('exit', (code, signal) => resolve(signal ?? `code ${code}`))
      child.on('error', (error) => resolve(error.message))
    })
    const died = this.ended.then((how): Loading => ({
      type: 'failed',
      problem: `The mocks ended their process while loading, with ${how}.`,
    }))
    this.loading = Promise.race([reportOf('loaded'), reportOf('failed'), died])
    this.#retired = Promise.race([reportOf('retired'), this.ended])
  }

  serve(socket: Socket): void {
    this.#child.send('serve' satisfies Order, socket, (error) => error && socket.destroy())
  }

  steer(chosen: Chosen): void {
    this.#order({ chosen })
  }

  showProblem(problem: string): void {
    this.#order({ problem })
  }

  drain(): void {
    this.#order('drain')
  }

  /** Resolves once no new request can reach it. */
  async retire(): Promise<void> {
    this.#order('retire')
    // It ends by itself before then, unless it is stuck in a loop.
    setTimeout(() => this.kill(), GRACE_MS + 1000).unref()
    await this.#retired
  }

  async stop(): Promise<void> {
    this.#order('stop')
    setTimeout(() => this.kill(), STOP_MS).unref()
    await this.ended
  }

  kill(): void {
    this.#child.kill('SIGKILL')
  }

  #order(order: Order): void {
    // It may have ended already, which `ended` reports.
    this.#child.send(order, () => {})
  }
}
