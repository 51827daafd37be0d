/** Bars differ in shade as well as colour, so that they read in grey print. */
export const STYLE = `
:root { color-scheme: light; --ink: #1c2430; --soft: #525d6d; --line: #d5dae1; --calm: #7f9cbd; --alert: #9c2f1c; }
* { box-sizing: border-box; }
body { font: 15px/1.5 system-ui, sans-serif; color: var(--ink); background: #fff; max-width: 56rem; margin: 0 auto;
  padding: 2em 1em; overflow-wrap: break-word; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
h1 { font-size: 1.7em; line-height: 1.25; margin: 0; }
h2 { font-size: 1.25em; line-height: 1.3; margin: 1.5em 0 .4em; break-after: avoid; }
h3 { font-size: 1em; margin: 1.2em 0 .3em; break-after: avoid; }
h2 + p, h3 + p { break-after: avoid; }
p, ol, ul, dl { margin: .5em 0; }
p { white-space: pre-line; }
ol, ul { padding-left: 1.4em; }
li { margin: .3em 0; }
dd { margin: 0; }
header p, footer, dt, th, small, figcaption, .parts, .quiet { color: var(--soft); }
dt, th, figcaption, footer, .parts, .quiet { font-size: .88em; }
.stamp { color: var(--alert); border: 1px solid; border-radius: 4px; padding: 0 .4em; margin-right: .3em; white-space: nowrap; }
.warning { border-left: 4px solid var(--alert); padding-left: .7em; }
.framed { border: 2px solid var(--ink); border-radius: 6px; padding: .75em 1.1em; margin-top: 1.2em; }
.framed h2 { margin: 0; font-size: .85em; letter-spacing: .08em; text-transform: uppercase; }
.lead { font-size: 1.2em; line-height: 1.35; font-weight: 600; }
.figures { display: flex; flex-wrap: wrap; gap: .4em 1.1em; margin-bottom: 0; padding-top: .6em; border-top: 1px solid var(--line); }
.figures dd { font-size: 1.25em; font-weight: 600; }
.facts div, .hashes div { margin-bottom: .4em; break-inside: avoid; }
.hashes dd { font: .85em ui-monospace, monospace; overflow-wrap: anywhere; }
.table { overflow-x: auto; margin: .5em 0 1em; }
table { border-collapse: collapse; width: 100%; }
th, td { text-align: left; vertical-align: top; padding: .3em .75em .3em 0; border-bottom: 1px solid var(--line); }
td { max-width: 30em; }
tr, .row, .levels, .framed { break-inside: avoid; }
.number + :not(.number) { padding-left: .75em; }
.number { text-align: right; font-variant-numeric: tabular-nums; }
td.alert { color: var(--alert); font-weight: 600; }
figure { margin: .5em 0 1em; }
figcaption { margin-top: .3em; break-before: avoid; }
.row { display: grid; grid-template-columns: minmax(0, 5fr) minmax(0, 3fr) minmax(0, 4fr); gap: 0 1em; align-items: center;
  padding: .15em 0; border-bottom: 1px solid #eef0f3; font-size: .95em; line-height: 1.35; --bar: var(--calm); }
.row.alert { --bar: var(--alert); }
.track { position: relative; height: .8em; background: #eef0f3; }
.track i { position: absolute; }
.fill { top: 0; bottom: 0; min-width: 2px; background: var(--bar); }
.interval { top: calc(50% - 1px); height: 2px; background: var(--bar); }
.dot { top: 0; width: .8em; height: .8em; margin-left: -.4em; border-radius: 50%; background: var(--bar); }
.mark { top: -.25em; bottom: -.25em; border-left: 1px solid var(--ink); }
.levels { display: grid; grid-template-columns: auto 1fr; gap: .6em 1em; }
.bar { display: flex; height: 1.2em; min-width: 3px; }
.bar i, .legend i { border: 1px solid var(--ink); min-width: 3px; }
.legend { grid-column: 1 / -1; display: flex; flex-wrap: wrap; gap: .25em 1.25em; }
.legend i { display: inline-block; width: 1.2em; height: .9em; margin-right: .4em; }
.MATERIAL { background: var(--alert); }
.UNREVIEWED { background: #f7d394; }
.IMMATERIAL { background: var(--calm); }
.INFEASIBLE { background: #fff; }
footer { margin-top: 2em; padding-top: .75em; border-top: 1px solid var(--line); }
@media screen and (max-width: 36rem) {
  body { padding-top: 1em; font-size: 14px; }
  h1 { font-size: 1.4em; }
  .framed { padding: .6em .7em; }
  .row { grid-template-columns: minmax(0, 1fr) minmax(0, 2fr); padding: .3em 0; }
  .row > :first-child { grid-column: 1 / -1; }
  .row > :last-child { color: var(--soft); }
  td small { display: block; }
}
@page { margin: 16mm; @bottom-center { content: "Page " counter(page) " of " counter(pages); font: 8pt system-ui, sans-serif; } }
@media print { body { padding: 0; font-size: 10pt; } .table { overflow: visible; } }
`;
