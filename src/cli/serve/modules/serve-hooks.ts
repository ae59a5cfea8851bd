// The hooks of a process that runs one version of the mocks, and nothing else.
import type { LoadHook, ResolveHook } from 'node:module'
import { reportRead } from '../file-reports.ts'
import { createHooks } from './hooks.ts'

const hooks = createHooks(reportRead)

export const resolve: ResolveHook = hooks.resolve
export const load: LoadHook = hooks.load
