export const CONTROLS: string = `
button, select, input, textarea {
  height: 26px; padding: 0 8px; border: 1px solid var(--edge); border-radius: 6px;
  background: var(--surface); color: inherit; font: inherit;
}
button, select { flex: none; white-space: nowrap; cursor: pointer }
select { padding: 0 4px; text-overflow: ellipsis }
textarea { width: 100%; padding: 6px 8px; font: var(--mono); resize: none }
button:hover, select:hover { border-color: var(--quiet) }
button:disabled { opacity: .5; border-color: var(--edge); cursor: default }
::placeholder { color: var(--quiet) }
:focus-visible { outline: 2px solid var(--accent); outline-offset: -2px }
[tabindex="-1"]:not(button):focus-visible { outline: none }
.primary { border-color: var(--accent); background: var(--accent); color: var(--on-accent); font-weight: 600 }
.primary:focus-visible, [role=switch]:focus-visible { outline-offset: 1px }
.icon { width: 24px; height: 24px; padding: 0; border: 0; background: none; color: var(--quiet); font-size: 17px; line-height: 1 }
.icon:hover { background: var(--line); color: var(--text) }
.is-active { border-color: var(--chosen); background: var(--chosen-surface); color: var(--chosen) }
[role=switch] {
  flex: none; appearance: none; width: 28px; height: 16px; padding: 2px; border: 0; border-radius: 8px;
  background: var(--quiet); cursor: pointer;
}
[role=switch]::before { content: ""; display: block; width: 12px; height: 12px; border-radius: 50%; background: var(--surface) }
[role=switch]:checked { background: var(--accent) }
[role=switch]:checked::before { margin-left: 12px }
.outcome { font: 12px system-ui, sans-serif; white-space: nowrap }
.outcome::before { content: ""; display: inline-block; width: 7px; height: 7px; margin-right: 6px; border-radius: 50%; background: currentColor }
@media (forced-colors: active) {
  [role=switch] { appearance: auto }
  [role=switch]::before { display: none }
  [aria-selected=true] { outline: 1px solid }
}
`
