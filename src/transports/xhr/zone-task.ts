// zone.js counts an XHR as pending from its native `send()`, and Angular's `whenStable()` waits for
// that. A held or mocked XHR has not called `send()`, so it is reported to the zone here.

interface Zone {
  run(callback: () => void): void
  scheduleMacroTask(
    source: string,
    callback: () => void,
    data: object,
    schedule: () => void,
    cancel: () => void,
  ): { invoke(): void }
}

export interface ZoneTask {
  /** Runs a step in the zone that sent the XHR, which a native `await` has lost. */
  run(step: () => void): void
  /** It may be called more than once. */
  end(): void
}

/** Does nothing where there is no zone.js. */
export function beginZoneTask(xhr: XMLHttpRequest): ZoneTask {
  const zone = (globalThis as { Zone?: { current?: Zone } }).Zone?.current
  const nothing = (): void => {}
  let task = zone?.scheduleMacroTask(
    'XMLHttpRequest.send',
    nothing,
    { target: xhr },
    nothing,
    nothing,
  )
  return {
    run: (step) => (zone ? zone.run(step) : step()),
    end(): void {
      const ending = task
      task = undefined
      ending?.invoke()
    },
  }
}
