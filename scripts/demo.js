// `npm run demo` installs, builds and serves the example. PORT picks the port.
import { serve } from '../examples/bookshelf/serve.js'
import { installAndBuild } from './setup.js'

const DEFAULT_PORT = 4280

installAndBuild()
const { PORT } = process.env
const { url } = await serve(Number(PORT || DEFAULT_PORT)).catch((error) => {
  if (!PORT) return serve()
  console.error(`Cannot listen on PORT=${PORT} (${error.code}). Pick another, or leave it unset.`)
  process.exit(1)
})
console.log(`\nThe example is running at ${url}\nPress Ctrl+C to stop it.`)
