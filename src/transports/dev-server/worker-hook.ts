// Loaded through `NODE_OPTIONS`.
import { joinDevServer } from './threads.ts'

joinDevServer()
