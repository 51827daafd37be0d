import type { MupStatus } from '../../coverage/statuses/types.js';
import { formatCount } from '../../coverage/wording.js';
import type { SignedReport } from '../content.js';
import { outlineOf, type Part, STATUS_WORDS } from './outline.js';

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

function table(columns: readonly string[], rows: readonly (readonly (string | number)[])[]): string {
  const line = (cells: readonly string[]): string => `| ${cells.join(' | ')} |`;
  return [
    line(columns.map(escape)),
    line(rows[0].map((cell) => (typeof cell === 'number' ? '---:' : '---'))),
    ...rows.map((row) => line(row.map((cell) => (typeof cell === 'number' ? formatCount(cell) : escape(cell))))),
  ].join('\n');
}

function renderPart(part: Part): string {
  if ('text' in part) return escape(part.text);
  if ('facts' in part) return part.facts.map(([name, value]) => `- **${escape(name)}:** ${escape(value)}`).join('\n');
  if ('columns' in part) return table(part.columns, part.rows);
  const statuses = Object.keys(STATUS_WORDS) as MupStatus[];
  return table(
    ['Level', 'Gaps', ...Object.values(STATUS_WORDS)],
    part.chart.map((level) => [level.level, level.mupCount, ...statuses.map((status) => level.statuses[status])]),
  );
}

/** A section of a dataset card, so its headings start at the second level. */
export function reportMarkdown(report: SignedReport): string {
  const { title, byline, verdict, figures, sections, disclaimer } = outlineOf(report);
  const blocks = [
    `## ${escape(title)}`,
    escape(byline),
    `**${escape(verdict)}**`,
    renderPart({ facts: figures }),
    ...sections.flatMap(({ heading, parts }) => [`### ${escape(heading)}`, ...parts.map(renderPart)]),
    `*${escape(disclaimer)}*`,
  ];
  return `${blocks.join('\n\n')}\n`;
}
