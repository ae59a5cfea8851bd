// The panel's page and script. They are the same for everyone, and hold nothing of the mock.
import { HttpResponse } from '../../core/http/http-response.ts'
import { builtin } from '../node/builtins.ts'
import { ownFile } from '../service-worker/worker-file.ts'
import { UNCACHED, type Endpoints } from './endpoints.ts'
import { CONTROL_PATH, PANEL_SCRIPT_PATH } from './paths.ts'

const PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>standin</title>
<link rel="icon" href="data:,">
<script src="${PANEL_SCRIPT_PATH}" data-fills-page></script>
`

const PAGE_HEADERS = {
  ...UNCACHED,
  'content-type': 'text/html; charset=utf-8',
  // A page that framed the panel could trick the user into clicking in it.
  'content-security-policy':
    "default-src 'none'; script-src 'self'; connect-src 'self'; img-src data:; frame-ancestors 'self'",
}

const SCRIPT_HEADERS = { ...UNCACHED, 'content-type': 'text/javascript; charset=utf-8' }

export function panelFiles(): Endpoints {
  let script: string | undefined
  return {
    '': { GET: () => new HttpResponse(PAGE, { headers: PAGE_HEADERS }) },
    [PANEL_SCRIPT_PATH.slice(CONTROL_PATH.length)]: {
      GET(): Response {
        script ??= builtin('fs').readFileSync(ownFile('panel/panel.js'), 'utf8')
        return new HttpResponse(script, { headers: SCRIPT_HEADERS })
      },
    },
  }
}
