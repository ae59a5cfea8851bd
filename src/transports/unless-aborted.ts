/** Rejects as soon as `signal` aborts. `discard` is given a result that comes too late. */
export function unlessAborted<Result>(
  pending: Promise<Result>,
  signal: AbortSignal | undefined,
  discard?: (late: Result) => void,
): Promise<Result> {
  if (!signal) return pending
  return new Promise((resolve, reject) => {
    // React Native's signals carry no reason.
    const abort = (): void => reject(signal.reason ?? abortError())
    if (signal.aborted) abort()
    signal.addEventListener('abort', abort)
    void pending
      .then((result) => (signal.aborted ? discard?.(result) : resolve(result)), reject)
      .then(() => signal.removeEventListener('abort', abort))
  })
}

export function abortError(): Error {
  return Object.assign(new Error('The operation was aborted.'), { name: 'AbortError' })
}
