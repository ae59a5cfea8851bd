// Every colour of text has a contrast of 4.5 or more on every surface that it is used on.
export const THEME: string = `
:host { all: initial !important; display: contents !important }
.dock, .launcher, dialog {
  color-scheme: light;
  --surface: #fff; --raised: #f5f6f8; --line: #e1e4e9; --edge: #c3c8d1;
  --text: #1b1f27; --quiet: #596170; --accent: #3451d1; --on-accent: #fff; --selected: #e6ebfd;
  --good: #14703f; --warning: #8f4b00; --bad: #bb2330; --chosen: #7132c4; --chosen-surface: #f4edfe;
  --mono: 12px/1.5 ui-monospace, SFMono-Regular, Menlo, Consolas, monospace;
  background: var(--surface); color: var(--text); direction: ltr;
  font: 13px/1.4 system-ui, sans-serif;
}
@media (prefers-color-scheme: dark) {
  .dock, .launcher, dialog {
    color-scheme: dark;
    --surface: #16181d; --raised: #1e2128; --line: #2c303a; --edge: #474d5b;
    --text: #e5e8ee; --quiet: #a0a8b7; --accent: #94a9ff; --on-accent: #10142a; --selected: #242c4b;
    --good: #63d297; --warning: #f2b866; --bad: #ff9299; --chosen: #cfadff; --chosen-surface: #2a2140;
  }
}
@media print { :host { display: none !important } }
* { box-sizing: border-box; margin: 0; min-width: 0; scrollbar-width: thin }
[hidden] { display: none !important }
ul, ol { padding: 0; list-style: none }
i { color: var(--quiet); font-style: normal }
pre, code { font: var(--mono) }
pre { white-space: pre-wrap; overflow-wrap: anywhere }
.is-good { color: var(--good) }
.is-warning { color: var(--warning) }
.is-bad { color: var(--bad) }
.is-quiet { color: var(--quiet) }
.is-chosen { color: var(--chosen) }
`
