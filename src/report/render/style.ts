/** Bars differ in texture as well as colour, so that they read in grey print. */
export const STYLE = `
:root { color-scheme: light; --ink: #1c2430; --soft: #525d6d; --line: #d5dae1; }
* { box-sizing: border-box; }
body { font: 15px/1.5 system-ui, sans-serif; color: var(--ink); background: #fff; max-width: 56rem; margin: 0 auto;
  padding: 2rem 1rem; overflow-wrap: break-word; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
h1 { font-size: 1.6rem; line-height: 1.25; margin: 0; }
h2 { font-size: 1.15rem; margin: 2rem 0 .5rem; break-after: avoid; }
p { margin: .5rem 0; white-space: pre-line; }
header p, footer, dt, th, .parts { color: var(--soft); }
dd { margin: 0; }
.label { border: 2px solid var(--ink); border-radius: 6px; padding: .75rem 1.25rem 1rem; margin-top: 1rem; break-inside: avoid; }
.label h2 { margin: 0; font-size: .8rem; letter-spacing: .08em; text-transform: uppercase; }
.label p { font-size: 1.2rem; line-height: 1.4; }
.label dl { display: flex; flex-wrap: wrap; gap: .5rem 2rem; margin: .75rem 0 0; padding-top: .75rem; border-top: 1px solid var(--line); }
.label dd { font-size: 1.25rem; font-weight: 600; }
dt, th, .parts, .legend, footer { font-size: .85rem; }
.facts dd { font: .85rem ui-monospace, monospace; overflow-wrap: anywhere; margin-bottom: .4rem; }
table { border-collapse: collapse; width: 100%; margin: .5rem 0 1rem; }
th, td { text-align: left; vertical-align: top; padding: .35rem .75rem .35rem 0; border-bottom: 1px solid var(--line); }
td { overflow-wrap: anywhere; min-width: 4.5em; }
td:first-child { min-width: 8.5em; }
tr, figure { break-inside: avoid; }
.number { text-align: right; font-variant-numeric: tabular-nums; overflow-wrap: normal; min-width: 0; }
figure { margin: 1rem 0; display: grid; grid-template-columns: auto 1fr; gap: .6rem 1rem; }
.bar { display: flex; height: 1.3rem; min-width: 3px; }
.bar i, .legend i { border: 1px solid var(--ink); min-width: 3px; }
.legend { grid-column: 1 / -1; display: flex; flex-wrap: wrap; gap: .25rem 1.25rem; }
.legend i { display: inline-block; width: 1.1rem; height: .8rem; margin-right: .35rem; }
.MATERIAL { background: #9c2f1c; }
.UNREVIEWED { background: #f0b55a; }
.IMMATERIAL { background: repeating-linear-gradient(45deg, #fff 0 3px, #4f7aa8 3px 5px); }
.INFEASIBLE { background: #fff; }
footer { margin-top: 2rem; padding-top: .75rem; border-top: 1px solid var(--line); }
@page { margin: 16mm; }
@media print { body { padding: 0; font-size: 10.5pt; } }
`;
