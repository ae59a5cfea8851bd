import { printable } from '../../transports/http-server/printable.ts'
import { countOf } from '../serve/output.ts'
import {
  figuresOf,
  type CoverageReport,
  type HandlerCoverage,
  type OperationCoverage,
  type Total,
} from './report.ts'

const STYLE = `
:root { color-scheme: light dark; font: 15px/1.45 system-ui, sans-serif;
  --good: light-dark(#116329, #7ee787); --bad: light-dark(#b3261e, #ffa198);
  --odd: light-dark(#7d4e00, #e3b341); --faint: light-dark(#59636e, #9ba3ad);
  --line: light-dark(#d8dee4, #3d444d) }
body { max-width: 72rem; margin: 0 auto; padding: 1rem 1.5rem 3rem }
h1 { font-size: 1.5rem; margin-bottom: 0 } h2 { font-size: 1.15rem; margin: 2rem 0 .5rem }
p, small, th { color: var(--faint) } p { margin-top: .25rem } small { display: block }
.figures { display: flex; flex-wrap: wrap; gap: 1rem; margin: 1rem 0 }
.figures div { flex: 0 1 17rem; padding: .75rem 1rem; border: 1px solid var(--line); border-radius: 8px }
.figures b { display: block; font-size: 1.8rem } progress { width: 100%; accent-color: var(--good) }
table { width: 100%; border-collapse: collapse }
th, td { padding: .4rem 1rem .4rem 0; border-bottom: 1px solid var(--line); text-align: left; vertical-align: top }
th { font-size: .85rem } code, small { overflow-wrap: anywhere } code { font-size: .85rem }
td span { display: inline-block; margin: 1px 0; padding: 0 .5rem; border: 1px solid; border-radius: 1rem; font-size: .85rem; white-space: nowrap }
.good { color: var(--good) } .bad { color: var(--bad) } .odd { color: var(--odd) }
body:has(#gaps:checked) .whole { display: none }`

/** A page with no script, which loads nothing. */
export function toPage(report: CoverageReport): string {
  const { files, operations } = report
  const handlers = report.handlers.toSorted((a, b) => Number(a.used) - Number(b.used))
  const operationHeads = ['Operation', 'Tested', 'Not tested', 'Not documented']
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Mock coverage</title>
<style>${STYLE}</style>
<h1>Mock coverage</h1>
<p>From ${countOf(files, 'file')}.</p>
<div class="figures">${figuresOf(report).map(figure).join('')}</div>
<label><input type="checkbox" id="gaps"> Show only the gaps</label>
${section('Handlers', ['Handler', 'Declared at', 'Answered with'], handlers.map(handlerRow))}
${operations ? section('Operations', operationHeads, operations.map(operationRow)) : ''}
</html>
`
}

function figure([name, { covered, total, percent }]: [string, Total]): string {
  const bar = `<progress max="100" value="${percent}" aria-label="${name}"></progress>`
  return `<div>${name}<b>${percent}%</b>${bar}<small>${covered} of ${total}</small></div>`
}

function section(title: string, heads: readonly string[], rows: readonly string[]): string {
  const head = heads.map((text) => `<th scope="col">${text}</th>`).join('')
  return `<h2>${title}</h2>\n<table><thead><tr>${head}</tr></thead><tbody>\n${rows.join('\n')}\n</tbody></table>`
}

function handlerRow({ label, name, place = '', used, statuses }: HandlerCoverage): string {
  const answers = used
    ? badges('good', statuses.length > 0 ? statuses : ['used'])
    : badges('bad', ['never used'])
  return row(used, [subject(label, name), `<code>${escape(place)}</code>`, answers])
}

function operationRow({ id, route, tested, untested, undocumented }: OperationCoverage): string {
  return row(untested.length + undocumented.length === 0, [
    subject(route, id === route ? undefined : id),
    badges('good', tested),
    badges('bad', untested),
    badges('odd', undocumented),
  ])
}

function row(isWhole: boolean, cells: readonly string[]): string {
  return `<tr${isWhole ? ' class="whole"' : ''}>${cells.map((it) => `<td>${it}</td>`).join('')}</tr>`
}

function subject(text: string, name: string | undefined): string {
  return `<code>${escape(text)}</code>${name ? `<small>${escape(name)}</small>` : ''}`
}

function badges(tone: 'good' | 'bad' | 'odd', texts: readonly string[]): string {
  return texts.map((text) => `<span class="${tone}">${escape(text)}</span>`).join(' ')
}

function escape(text: string): string {
  return printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
}
