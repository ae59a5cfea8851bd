// A React app that hydrates the whole document, as Next.js and React Router do.
import { createElement as h, useEffect } from 'react'
import { hydrateRoot } from 'react-dom/client'

function App({ version }) {
  useEffect(() => void (window.shown = version))
  return h(
    'html',
    null,
    h('head', null, h('title', null, 'App')),
    h('body', null, h('main', null, 'app'), h('script', { src: '/__standin/panel.js' })),
  )
}

window.complaints = []
console.error = (message) => complaints.push(String(message))
window.hydrate = () => {
  const root = hydrateRoot(document, h(App, { version: 1 }), { onRecoverableError: console.error })
  // With another key, React makes <html> anew.
  window.replace = () => root.render(h(App, { version: 2, key: 2 }))
}
