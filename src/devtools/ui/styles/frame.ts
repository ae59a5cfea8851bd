export const FRAME: string = `
.launcher, .dock { position: fixed; z-index: 2147483646 }
.launcher {
  right: 12px; bottom: 12px; display: flex; align-items: center; gap: 10px; height: 32px; padding: 0 12px;
  border-radius: 16px; box-shadow: 0 2px 10px #0003;
}
.launcher > * { pointer-events: none }
.brand::before { content: ""; display: inline-block; width: 9px; height: 9px; margin-right: 7px; border: 2px solid var(--accent); border-radius: 3px; box-sizing: border-box }
.dock {
  inset: auto 0 0; display: flex; flex-direction: column; min-height: 200px; max-height: 100%;
  border-top: 1px solid var(--edge); box-shadow: 0 -4px 20px #0002;
}
.dock.fills-page { inset: 0; border: 0; box-shadow: none }
.fills-page .conditions { margin-right: 4px }
.trouble { flex: none }
.trouble pre { max-height: 120px; padding: 6px 12px; border-bottom: 1px solid var(--line); border-left: 3px solid var(--bad); background: var(--raised); color: var(--bad); overflow: auto }
.resizer { position: absolute; inset: -4px 0 auto; height: 8px; cursor: ns-resize; touch-action: none }
.resizer:hover { background: linear-gradient(transparent 2px, var(--accent) 2px 5px, transparent 5px) }
.dock > header { display: flex; flex: none; align-items: center; gap: 0 12px; padding: 0 8px 0 12px; border-bottom: 1px solid var(--line); background: var(--raised) }
[role=tablist] { display: flex; flex: none; margin-right: auto }
[role=tab] { height: 38px; padding: 0 10px; border: 0; border-radius: 0; background: none; color: var(--quiet) }
[role=tab]:hover { color: var(--text) }
[role=tab][aria-selected=true] { box-shadow: inset 0 -2px var(--accent); color: var(--text) }
.count { padding: 1px 6px; border-radius: 9px; background: var(--line); font-size: 11px; font-variant-numeric: tabular-nums }
.conditions, .conditions label { display: flex; align-items: center; gap: 8px }
.conditions select { flex: 0 1 auto; max-width: 180px }
.conditions label { flex: none; gap: 6px; margin-left: 4px; cursor: pointer }
.active { display: flex; flex: none; align-items: start; gap: 6px; padding: 5px 8px 5px 12px; border-bottom: 1px solid var(--line); background: var(--chosen-surface) }
.active > p { flex: 1; align-self: center; color: var(--chosen); font-size: 12px }
.rivals { flex: none; max-height: 72px; overflow: auto }
.rivals p { padding: 4px 12px; border-bottom: 1px solid var(--line); background: var(--raised); color: var(--warning); font-size: 12px; overflow-wrap: anywhere }
.active ul { display: flex; flex: 1; flex-wrap: wrap; gap: 4px 6px; max-height: 56px; overflow: auto }
.active li { display: flex; align-items: center; padding-left: 10px; border: 1px solid var(--chosen); border-radius: 13px; color: var(--chosen); font-size: 12px }
.active > .count { display: none; flex: none; margin-top: 4px; background: var(--chosen); color: var(--surface) }
.active li span { overflow: hidden; text-overflow: ellipsis; white-space: nowrap }
.active .icon { border-radius: 50%; color: inherit; font-size: 15px }
.notices { position: absolute; z-index: 2; inset: auto 12px 52px; display: flex; justify-content: center; pointer-events: none }
.notice {
  display: flex; gap: 8px; max-width: 640px; padding: 6px 6px 6px 12px; border: 1px solid currentColor; border-radius: 8px;
  background: var(--raised); box-shadow: 0 4px 16px #0003; pointer-events: auto;
}
.notice p { align-self: center; max-height: 140px; overflow: auto; overflow-wrap: anywhere }
.notice textarea { height: 80px; margin-top: 6px }
dialog { width: 520px; max-width: calc(100vw - 24px); margin: auto; padding: 20px; border: 1px solid var(--edge); border-radius: 12px; overflow-wrap: anywhere }
dialog::backdrop { background: #0008 }
dialog h2 { margin-bottom: 6px; font-size: 16px }
dialog p { color: var(--quiet) }
dialog ul { max-height: 45vh; margin-top: 14px; border: 1px solid var(--line); border-radius: 8px; overflow: auto }
dialog li { padding: 7px 10px; font: var(--mono) }
dialog li + li { border-top: 1px solid var(--line) }
dialog pre { color: var(--quiet) }
dialog footer { display: flex; justify-content: end; gap: 8px; margin-top: 16px }
dialog button { height: 30px; padding: 0 14px }
@media (max-width: 720px) {
  .dock > header { flex-wrap: wrap; gap: 0 6px }
  .conditions { order: 1; width: 100%; padding: 4px 4px 6px 0 }
  .conditions select { flex: 1 }
  .active { align-items: center; gap: 4px; padding-left: 8px }
  .active > button, .actions button { padding: 0 5px; font-size: 11px }
  .active > .count { display: block; margin: 0 }
  .active ul { flex-wrap: nowrap; padding-right: 16px; mask: linear-gradient(to left, transparent, #000 20px) }
  .active li { flex: none }
}
`
