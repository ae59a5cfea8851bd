import { ROW_HEIGHT } from '../virtual-list.ts'

export const LISTS: string = `
.split { display: flex; flex: 1; min-height: 0 }
.main { display: flex; flex: 1; flex-direction: column; container-type: inline-size }
.toolbar { display: flex; flex: none; gap: 6px; padding: 6px 8px 6px 12px; border-bottom: 1px solid var(--line) }
.toolbar input { flex: 1 }
.empty { padding: 28px 16px; color: var(--quiet); text-align: center }
[role=listbox], .handlers { flex: 1; overflow: hidden auto; overscroll-behavior: contain; overflow-anchor: none }
[role=listbox] > div { overflow: clip }
[role=option] {
  display: grid; grid-template-columns: 3ch 7ch 1fr 84px 7ch; align-items: center; gap: 10px;
  height: ${ROW_HEIGHT}px; padding: 0 12px; border-bottom: 1px solid var(--line); font: var(--mono); cursor: pointer;
}
/* Cells are replaced as a request goes on, and a click that began on one would be lost. */
[role=option] > * { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; pointer-events: none }
.answerer { display: none; color: var(--quiet) }
[role=option]:hover, .handlers li:not(.empty):hover { background: var(--raised) }
[role=option][aria-selected=true] { background: var(--selected); box-shadow: inset 3px 0 var(--accent) }
.time { color: var(--quiet); text-align: right }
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
  [role=option] { grid-template-columns: 3ch 7ch 3fr 2fr 84px 7ch }
  .answerer { display: block }
}
@container (max-width: 500px) {
  .toolbar { flex-wrap: wrap }
  .toolbar input { flex-basis: 130px }
  [role=option] { grid-template-columns: 3ch 6ch 1fr 82px; gap: 8px; padding-right: 8px }
  [role=option] .time, .place { display: none }
  .handlers li:not(.empty) { grid-template-columns: 28px 1fr auto 100px; gap: 6px }
  .name { height: auto; min-height: 24px; white-space: normal; overflow-wrap: anywhere }
}
`
