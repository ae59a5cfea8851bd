import { logError } from '../../../core/base/log.ts'

const STYLE =
  'position:fixed;inset:0 0 auto;width:auto;max-height:40vh;margin:0;padding:12px 16px;border:0;overflow:auto;white-space:pre-wrap;font:13px/1.5 ui-monospace,monospace;color:#fff;background:#a4161a'

let banner: HTMLElement | undefined

/** Shows why an edit of the handlers is not in use, until it is mended or the user clicks it away. */
export function showProblem(problem: string | undefined): void {
  banner?.remove()
  if (problem === undefined) return
  logError(problem)
  const shown = (banner = document.createElement('standin-problem'))
  shown.setAttribute('role', 'alert')
  shown.style.cssText = `${STYLE};z-index:2147483647`
  shown.textContent = `[standin] ${problem}`
  shown.onclick = () => getSelection()?.isCollapsed && shown.remove()
  // Beside the body, which belongs to the app.
  document.documentElement.append(shown)
}
