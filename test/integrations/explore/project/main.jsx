import { flushSync } from 'react-dom'
import { createRoot } from 'react-dom/client'
import * as apps from './apps.jsx'

const root = createRoot(document.body)

window.show = (name, isFixed) => {
  const App = apps[name]
  flushSync(() => root.render(<App key={Math.random()} isFixed={isFixed} />))
}
