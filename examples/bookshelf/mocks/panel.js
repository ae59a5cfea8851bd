import { troubles } from './handlers.js'

const LOG_LENGTH = 12

/** Wires up the side panel: a choice of overrides, and a log of what the handlers answered. */
export function showPanel(worker, onChange) {
  document.querySelector('#troubles').addEventListener('change', ({ target }) => {
    worker.resetHandlers()
    if (target.value) worker.use(troubles[target.value])
    onChange()
  })

  const log = document.querySelector('#log')
  worker.events.on('response:mocked', ({ request, response }) => {
    const { pathname, search } = new URL(request.url)
    const row = document.querySelector('#log-row').content.firstElementChild.cloneNode(true)
    const [method, path, status] = row.children
    method.textContent = request.method
    path.textContent = pathname + search
    status.textContent = response.status
    status.classList.toggle('failed', !response.ok)
    log.prepend(row)
    log.children[LOG_LENGTH]?.remove()
  })
}
