import type { MupStatus } from '../../coverage/statuses/types.js';
import { countOf, formatCount } from '../../coverage/wording.js';
import type { ReportedLevel, SignedReport } from '../content.js';
import { Markup, markup } from './markup.js';
import { outlineOf, type Part, STATUS_WORDS } from './outline.js';
import { STYLE } from './style.js';

const STATUSES = Object.keys(STATUS_WORDS) as MupStatus[];

function chart(levels: readonly ReportedLevel[]): Markup {
  const most = Math.max(...levels.map(({ mupCount }) => mupCount));
  const bars = levels.map(({ level, mupCount, statuses }) => {
    const present = STATUSES.filter((status) => statuses[status] > 0);
    const parts = present.map((status) => `${formatCount(statuses[status])} ${STATUS_WORDS[status].toLowerCase()}`);
    return markup`<div>Level ${level}</div><div>
<div class="bar" style="width:${((100 * mupCount) / most).toFixed(2)}%">${present.map((status) => markup`<i class="${status}" style="flex:${statuses[status]}"></i>`)}</div>
<div class="parts"><b>${countOf(mupCount, 'gap')}</b>: ${parts.join(', ')}</div></div>`;
  });
  const legend = STATUSES.map((status) => markup`<span><i class="${status}"></i>${STATUS_WORDS[status]}</span>`);
  return markup`<figure aria-label="Gaps by level">${bars}<figcaption class="legend">${legend}</figcaption></figure>`;
}

function definitions(facts: readonly (readonly [string, string])[]): Markup[] {
  return facts.map(([name, value]) => markup`<div><dt>${name}</dt><dd>${value}</dd></div>`);
}

function renderPart(part: Part): Markup {
  if ('text' in part) return markup`<p>${part.text}</p>\n`;
  if ('facts' in part) return markup`<dl class="facts">${definitions(part.facts)}</dl>\n`;
  if ('chart' in part) return chart(part.chart);
  const heads = part.columns.map((name, at) => markup`<th scope="col" class="${typeof part.rows[0][at]}">${name}</th>`);
  const cell = (value: string | number): Markup =>
    typeof value === 'number' ? markup`<td class="number">${formatCount(value)}</td>` : markup`<td>${value}</td>`;
  return markup`<table><thead><tr>${heads}</tr></thead><tbody>\n${part.rows.map((row) => markup`<tr>${row.map(cell)}</tr>\n`)}</tbody></table>\n`;
}

/** One page that loads nothing and runs nothing. */
export function reportHtml(report: SignedReport): string {
  const { title, byline, verdict, figures, sections, disclaimer } = outlineOf(report);
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${new Markup(STYLE)}</style>
</head>
<body>
<header><h1>${title}</h1><p>${byline}</p></header>
<main>
<section class="label"><h2>Coverage label</h2><p>${verdict}</p><dl>${definitions(figures)}</dl></section>
${sections.map(({ heading, parts }) => markup`<section><h2>${heading}</h2>\n${parts.map(renderPart)}</section>\n`)}</main>
<footer>${disclaimer}</footer>
</body>
</html>
`.text;
}
