import { register } from '../transports/bridge/register.ts'

register()
