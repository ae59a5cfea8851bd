export const PANES: string = `
.pane { display: flex; flex: 1; flex-direction: column; border-left: 1px solid var(--edge); overflow: auto; overscroll-behavior: contain }
.pane > * { flex: none }
.pane > header { position: sticky; z-index: 1; top: 0; display: flex; align-items: start; gap: 8px; padding: 7px 8px 7px 12px; border-bottom: 1px solid var(--line); background: var(--surface) }
.pane h2 { flex: 1; align-self: center; max-height: 54px; overflow: auto; font: var(--mono); font-weight: 700; overflow-wrap: anywhere }
.facts { display: flex; flex-wrap: wrap; align-items: center; gap: 6px 14px; padding: 8px 8px 8px 12px }
.facts > span:not([class]), .source span { color: var(--quiet); font-size: 12px }
.actions { display: flex; flex-wrap: wrap; gap: 6px; margin-left: auto }
.source { padding: 0 12px 8px; overflow-wrap: anywhere }
.source code { margin-right: 8px; padding: 2px 6px; border-radius: 4px; background: var(--raised) }
.problem { margin: 0 12px 10px; padding: 8px 10px; border-left: 3px solid var(--warning); border-radius: 0 6px 6px 0; background: var(--raised) }
.problem.is-bad { border-color: currentColor }
details { border-top: 1px solid var(--line) }
summary { padding: 5px 12px; color: var(--quiet); font-size: 12px; font-weight: 600; cursor: pointer }
details > :not(summary) { padding: 0 12px 8px }
dl { display: grid; grid-template-columns: fit-content(40%) 1fr; gap: 1px 14px; font: var(--mono); overflow-wrap: anywhere }
dt, .key, .client { color: var(--accent) }
.string, .server { color: var(--good) }
.literal { color: var(--warning) }
.json { padding-left: 14px }
.json button { height: 18px; border: 0; background: none; color: var(--quiet); vertical-align: top }
.json .fold { width: 16px; margin-left: -16px; padding: 0; border-radius: 3px }
.fold::before { content: ""; display: block; width: 7px; height: 8px; margin: auto; background: currentColor; clip-path: polygon(0 0, 100% 50%, 0 100%); forced-color-adjust: none }
.fold[aria-expanded=true]::before { rotate: 90deg }
.json .more { padding: 0; color: var(--accent); text-decoration: underline }
figure { margin-bottom: 6px }
figcaption { color: var(--quiet); font: var(--mono) }
figure :is(canvas, img) { display: block; max-width: 100%; max-height: 240px; outline: 1px solid var(--line); background: repeating-conic-gradient(#ddd 0 25%, #fff 0 50%) 0 0 / 16px 16px }
.frames li { display: grid; grid-template-columns: 11ch 1fr auto; gap: 8px; padding: 2px 0; font: var(--mono) }
.frames b { font-weight: 400 }
.pane > .editor { display: flex; flex: 1; flex-direction: column }
.editor footer { position: sticky; bottom: 0; display: flex; flex-wrap: wrap; align-items: center; gap: 6px; margin-top: auto; padding: 8px 12px; background: var(--surface) }
.fields, .address { display: flex; flex-wrap: wrap; gap: 6px 8px }
.fields { padding: 8px 12px 0 }
.address, .headers, .body { width: 100% }
.body { position: relative }
.hint { position: absolute; top: 0; right: 0; font-size: 11px }
.editor label { display: flex; flex-direction: column; gap: 2px }
.editor label > span { color: var(--quiet); font-size: 11px }
.editor input { font: var(--mono) }
.editor textarea { height: auto; min-height: 110px; field-sizing: content; resize: vertical }
.editor .headers textarea { min-height: 32px }
.narrow { width: 76px }
.medium { width: 160px }
.wide { flex: 1 1 140px }
@media (max-width: 720px) {
  .has-pane:not(.is-browsing) .main, .is-browsing .pane { display: none }
  .pane { border-left: 0 }
}
`
