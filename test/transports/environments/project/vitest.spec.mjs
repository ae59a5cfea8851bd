import { isMainThread } from 'node:worker_threads'
import axios from 'axios'
import * as standin from 'standin'
import { setupServer } from 'standin/node'
import { afterAll, afterEach, beforeAll, expect, test, vi } from 'vitest'
import checks from './checks.cjs'

const toFake = [
  'setTimeout',
  'clearTimeout',
  'setInterval',
  'clearInterval',
  'setImmediate',
  'clearImmediate',
  'Date',
  'performance',
  'hrtime',
  'queueMicrotask',
  // Vitest allows this one only in threads.
  ...(isMainThread ? [] : ['nextTick']),
]
const clock = {
  ...vi,
  stopsNodeStreams: !isMainThread,
  fakeEverything: () => vi.useFakeTimers({ toFake }),
}

checks({ test, expect, beforeAll, afterEach, afterAll, clock, axios, standin, setupServer })
