import { formatCount } from '../../coverage/wording.js';
import { barChart, levelsChart } from './charts.js';
import { Markup, markup } from './markup.js';
import { outlineOf, type Page } from './outline.js';
import type { Cell, Part, Section, Table } from './parts.js';
import { STYLE } from './style.js';

function cellOf(cell: Cell): Markup {
  if (typeof cell === 'string') return markup`<td>${cell}</td>`;
  if (typeof cell === 'number') return markup`<td class="number">${formatCount(cell)}</td>`;
  const aside = cell.aside ? markup` <small>${cell.aside}</small>` : '';
  return markup`<td class="number${cell.alert ? ' alert' : ''}">${cell.alert ? '▼\u00a0' : ''}${cell.figure}${aside}</td>`;
}

function tableOf({ columns, rows }: Table): Markup {
  const heads = columns.map(
    (name, at) => markup`<th scope="col" class="${typeof rows[0][at] === 'string' ? 'text' : 'number'}">${name}</th>`,
  );
  const body = rows.map((row) => markup`<tr>${row.map(cellOf)}</tr>\n`);
  return markup`<div class="table"><table><thead><tr>${heads}</tr></thead><tbody>\n${body}</tbody></table></div>\n`;
}

function renderPart(part: Part): Markup {
  if ('text' in part) return markup`<p class="${part.tone ?? 'plain'}">${part.text}</p>\n`;
  if ('subheading' in part) return markup`<h3>${part.subheading}</h3>\n`;
  if ('list' in part) {
    const items = part.list.map((text) => markup`<li>${text}</li>\n`);
    return part.numbered ? markup`<ol>${items}</ol>\n` : markup`<ul>${items}</ul>\n`;
  }
  if ('facts' in part) {
    const facts = part.facts.map(([name, value]) => markup`<div><dt>${name}</dt><dd>${value}</dd></div>`);
    return markup`<dl class="${part.style ?? 'facts'}">${facts}</dl>\n`;
  }
  if ('levels' in part) return levelsChart(part.levels);
  return 'bars' in part ? barChart(part) : tableOf(part);
}

const renderSection = ({ heading, parts, framed }: Section): Markup =>
  markup`<section class="${framed ? 'framed' : 'plain'}"><h2>${heading}</h2>\n${parts.map(renderPart)}</section>\n`;

/** One page that loads nothing and runs nothing. */
export function pageHtml(page: Page): string {
  const { title, byline, stamp, sections, disclaimer } = outlineOf(page);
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
<header><h1>${title}</h1><p>${stamp ? markup`<strong class="stamp">${stamp}</strong> ` : ''}${byline}</p></header>
<main>
${sections.map(renderSection)}</main>
<footer>${disclaimer}</footer>
</body>
</html>
`.text;
}
