import { ROW_HEIGHT } from '../virtual-list.ts'

export const LISTS: string = `
.split { display: flex; flex: 1; min-height: 0 }
.main { display: flex; flex: 1; flex-direction: column; container-type: inline-size; overflow: hidden auto }
.toolbar { display: flex; flex: none; flex-wrap: wrap; gap: 6px; padding: 6px 8px 6px 12px; border-bottom: 1px solid var(--line) }
.toolbar > input { flex: 1 1 110px; width: 0 }
.toolbar > span { display: flex; gap: inherit }
.toolbar label { display: flex; align-items: center; gap: 5px; padding: 0 4px; white-space: nowrap; cursor: pointer }
.toolbar label input { height: auto; accent-color: var(--accent) }
.empty { padding: 28px 16px; color: var(--quiet); text-align: center }
[role=listbox], .handlers { flex: 1; overflow: hidden auto; overscroll-behavior: contain; overflow-anchor: none }
[role=listbox] { min-height: ${2 * ROW_HEIGHT}px }
[role=listbox] > div { overflow: clip }
[role=listbox], .columns { scrollbar-gutter: stable }
[role=option], .columns {
  display: grid; grid-template-columns: 48px 54px 1fr 80px 7.5ch 7ch; align-items: center; gap: 10px;
  height: ${ROW_HEIGHT}px; padding: 0 12px; border-bottom: 1px solid var(--line); font: var(--mono); cursor: pointer;
}
.columns { flex: none; overflow: hidden; background: var(--raised); cursor: default }
.columns button { height: 24px; padding: 0; border: 0; border-radius: 0; background: none; color: var(--quiet); font: 11px system-ui, sans-serif; text-align: left }
.columns button:hover, .columns [data-order$=ing] { color: var(--text) }
.columns [data-order=ascending]::after { content: " ↑" }
.columns [data-order=descending]::after { content: " ↓" }
/* Cells are replaced as a request goes on, and a click that began on one would be lost. */
[role=option] > * { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; pointer-events: none }
.side { padding: 0 5px; border: 1px solid var(--accent); border-radius: 4px; color: var(--accent); font: 11px system-ui, sans-serif }
.answerer { display: none; color: var(--quiet) }
[role=option]:hover, .handlers li:not(.empty):hover { background: var(--raised) }
[role=option][aria-selected=true] { background: var(--selected); box-shadow: inset 3px 0 var(--accent) }
.size, .time, .columns .size, .columns .time { color: var(--quiet); text-align: right }
.handlers li:not(.empty) {
  display: grid; grid-template-columns: 28px 1fr auto 150px; align-items: center; gap: 10px;
  min-height: 34px; padding: 2px 8px 2px 12px; border-bottom: 1px solid var(--line);
}
.handlers li > div { display: flex; align-items: center; gap: 0 12px }
.name, .place { overflow: hidden; text-overflow: ellipsis; white-space: nowrap }
.name { flex: 0 1 auto; max-width: 100%; padding: 0; border: 0; border-radius: 0; background: none; font: var(--mono); text-align: left }
button.name { text-decoration: underline dotted var(--quiet); text-underline-offset: 4px }
button.name:hover { color: var(--accent); text-decoration: underline }
.place { flex: 1 1 0; color: var(--quiet); font-size: 12px }
.hits { font-size: 12px; font-variant-numeric: tabular-nums; white-space: nowrap }
.handlers .outcome { padding-left: 8px; overflow: hidden; text-overflow: ellipsis }
.is-off .name { color: var(--quiet); text-decoration: line-through }
@container (min-width: 860px) {
  [role=option], .columns { grid-template-columns: 48px 54px 3fr 2fr 80px 7.5ch 7ch }
  .answerer { display: block }
}
@container (max-width: 500px) {
  .toolbar { gap: 4px; padding-left: 8px; font-size: 11px }
  .toolbar button { padding: 0 5px }
  .toolbar label { padding: 0 }
  [role=option], .columns { grid-template-columns: 48px 48px 1fr 80px; gap: 6px; padding-right: 8px }
  .main .size, .main .time, .place { display: none }
  .handlers li:not(.empty) { grid-template-columns: 28px 1fr auto 100px; gap: 6px }
  .name { height: auto; min-height: 24px; white-space: normal; overflow-wrap: anywhere }
}
`
