import type { MupStatus } from '../../coverage/statuses/types.js';
import { formatCount } from '../../coverage/wording.js';
import { outlineOf, type Page } from './outline.js';
import { type Cell, type Part, STATUS_WORDS } from './parts.js';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

/** One line that no Markdown dialect reads as markup, HTML, a link or the end of a cell. */
function escape(text: string): string {
  return text
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .replace(
      /[\\`*[\]|~$#{}@]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|^[-+=]|(?<=^\d+)[.)]|:(?=\/\/)|(?<=www)\./giu,
      '\\$&',
    )
    .replace(/[&<>]/g, (character) => ENTITIES[character]);
}

function cellOf(cell: Cell): string {
  if (typeof cell === 'number') return formatCount(cell);
  return escape(typeof cell === 'string' ? cell : `${cell.alert ? '▼' : ''} ${cell.figure} ${cell.aside ?? ''}`);
}

function table(columns: readonly string[], rows: readonly (readonly Cell[])[]): string {
  const line = (cells: readonly string[]): string => `| ${cells.join(' | ')} |`;
  return [
    line(columns.map(escape)),
    line(rows[0].map((cell) => (typeof cell === 'string' ? '---' : '---:'))),
    ...rows.map((row) => line(row.map(cellOf))),
  ].join('\n');
}

function renderPart(part: Part): string {
  if ('text' in part) return part.tone === 'lead' ? `**${escape(part.text)}**` : escape(part.text);
  if ('subheading' in part) return `#### ${escape(part.subheading)}`;
  if ('list' in part)
    return part.list.map((text, at) => `${part.numbered ? `${at + 1}.` : '-'} ${escape(text)}`).join('\n');
  if ('facts' in part) return part.facts.map(([name, value]) => `- **${escape(name)}:** ${escape(value)}`).join('\n');
  if ('columns' in part) return table(part.columns, part.rows);
  if ('bars' in part) return renderPart({ list: part.bars.map(({ label, text }) => `${label}: ${text}`) });
  const statuses = Object.keys(STATUS_WORDS) as MupStatus[];
  return table(
    ['Attributes', 'Gaps', ...Object.values(STATUS_WORDS)],
    part.levels.map((level) => [level.level, level.mupCount, ...statuses.map((status) => level.statuses[status])]),
  );
}

/** A section of a dataset card, so its headings start at the second level. */
export function pageMarkdown(page: Page): string {
  const { title, byline, stamp, sections, disclaimer } = outlineOf(page);
  const blocks = [
    `## ${escape(title)}`,
    (stamp ? `**${escape(stamp)}.** ` : '') + escape(byline),
    ...sections.flatMap(({ heading, parts }) => [`### ${escape(heading)}`, ...parts.map(renderPart)]),
    `*${escape(disclaimer)}*`,
  ];
  return `${blocks.join('\n\n')}\n`;
}
