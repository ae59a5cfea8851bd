// What `share()` has a process load. It is built as a file of its own, with no import path.
import { registerShared } from './register.ts'

registerShared()
