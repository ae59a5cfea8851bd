import type { Entry } from './entry.ts'
import { peekBody } from './peek-body.ts'

const sizes = new WeakMap<Entry, number | undefined>()
let countedBodies = 0

/**
 * The bytes of a response's body, if they are known. A body with no `Content-Length` is
 * counted from the first call on, so rows that nobody looks at cost nothing.
 */
export function measure(entry: Entry): number | undefined {
  const response = sizes.has(entry) || entry.frames ? undefined : entry.response
  if (response) {
    const declared = response.headers.get('content-length') ?? ''
    const isDeclared = /^\d+$/.test(declared)
    sizes.set(entry, isDeclared ? Number(declared) : undefined)
    if (!isDeclared && !entry.remote) void count(entry)
  }
  return sizes.get(entry) ?? (entry.frames ? undefined : entry.remote?.responseSize())
}

/** Changes whenever a size has become known by counting. */
export function stateOfSizes(): number {
  return countedBodies
}

async function count(entry: Entry): Promise<void> {
  const reader = peekBody(entry).getReader()
  let size = 0
  try {
    for (let step = await reader.read(); !step.done; step = await reader.read()) {
      size += step.value.length
    }
    sizes.set(entry, size)
    countedBodies++
  } catch {
    // It is a stream, or the journal did not keep it, so its size stays unknown.
  }
}

export function formatSize(bytes: number | undefined): string {
  if (bytes === undefined) return ''
  if (bytes < 1000) return `${bytes} B`
  const [amount, unit] = bytes < 999_500 ? [bytes / 1e3, 'kB'] : [bytes / 1e6, 'MB']
  return `${Number(amount.toPrecision(3))} ${unit}`
}
