// The module hooks of `standin check`. It runs once, so nobody needs to hear of the files that it reads.
import type { LoadHook, ResolveHook } from 'node:module'
import { stampOf } from '../../documents/file-system.ts'
import { createHooks } from '../serve/modules/hooks.ts'

const hooks = createHooks((path) => stampOf(path) !== undefined)

export const resolve: ResolveHook = hooks.resolve
export const load: LoadHook = hooks.load
