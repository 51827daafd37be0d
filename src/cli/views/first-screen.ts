import { isOpen } from '../../coverage/statuses/types.js';
import type { Mup } from '../../library/types.js';
import { type Findings, firstMups, type Overview } from '../findings.js';
import { notesOnScreen } from '../output/print.js';
import { heightOf, wrap } from '../output/wrap.js';
import { tableByKind } from './mup-table.js';
import { kindsLine } from './overview.js';

const MOST_LISTED = 15;
const FEWEST_LISTED = 3;
/** The command above, the prompt below, and the table's heading with the empty line before it. */
const OTHER_ROWS = 4;

const isNotable = ({ status, kind }: Mup): boolean => status === 'MATERIAL' || (isOpen(status) && kind !== 'THIN');

export function nextSteps({ summary }: Findings, overview: Overview): string[] {
  const [, unexpected, thin] = overview.kinds;
  const steps = [
    thin.mupCount > 0 && '--kind thin lists those folded away',
    summary.mupCount > 0 && '--limit all lists every gap',
    unexpected.openCount > 0 && '--suggest-rules finds impossible ones',
    'runId' in summary ? '"lacuna reports preview" shows a report' : '--html FILE writes a report',
  ];
  return [
    '',
    ...(summary.mupCount > 0 ? wrap(kindsLine(overview)) : []),
    ...wrap(`${steps.filter(Boolean).join('; ')}.`, 'Next: '),
  ];
}

/** The first gaps by priority, as many as fit on the screen beside the other lines. Thin ones are folded away. */
export async function notableGaps(findings: Findings, otherLines: readonly string[]): Promise<string[]> {
  const room = (process.stdout.rows || 24) - heightOf([...notesOnScreen, ...otherLines]) - OTHER_ROWS;
  if (room < 1) return [];
  const { heading, lineOf } = tableByKind(findings);
  const notable = (await firstMups(findings, { orderBy: 'PRIORITY' }, MOST_LISTED)).filter(isNotable).map(lineOf);
  const fitting = notable.filter((_, at) => heightOf(notable.slice(0, at + 1)) <= room);
  return fitting.length > 0 && fitting.length >= Math.min(FEWEST_LISTED, notable.length)
    ? ['', heading, ...fitting]
    : [];
}
