import { formatExpected, pluralOf } from '../../coverage/wording.js';
import type { Mup } from '../../library/types.js';
import { unitOf } from '../../report/content.js';
import type { Findings } from '../findings.js';
import { type Cell, tableLayout } from '../output/table.js';
import { headingFor, wordFor } from '../output/text.js';
import { textOf } from './patterns.js';

export interface MupTable {
  readonly heading: string;
  lineOf(mup: Mup): string;
}

function describe({ pattern, rules, rationale }: Mup): string {
  const reason = rules.length > 0 ? `rule${rules.length > 1 ? 's' : ''} ${rules.join(', ')}` : rationale;
  return textOf(pattern) + (reason === null ? '' : `  [${reason}]`);
}

function tableOf(headings: string[], widest: Cell[], cellsOf: (mup: Mup) => Cell[]): MupTable {
  const layOut = tableLayout(headings, [widest]);
  return { heading: layOut(headings), lineOf: (mup) => layOut(cellsOf(mup)) };
}

/** The columns that a program which reads the list may count on. */
export function tableByLevel({ summary }: Findings): MupTable {
  const { attributes, threshold } = summary;
  return tableOf(
    ['Level', headingFor(pluralOf(unitOf(summary))), 'Short by', 'Status', 'Pattern'],
    [attributes.length, threshold, threshold, 'unreviewed', ''],
    (mup) => [mup.level, mup.coverage, mup.deficit, wordFor(mup.status), describe(mup)],
  );
}

/** It has no column for the status while nothing has been reviewed. */
export function tableByKind({ summary }: Findings): MupTable {
  const { threshold, rowCount, statuses, mupCount } = summary;
  const ifReviewed = (cell: string): string[] => (statuses.UNREVIEWED === mupCount ? [] : [cell]);
  return tableOf(
    [headingFor(pluralOf(unitOf(summary))), 'Expected', 'Kind', ...ifReviewed('Status'), 'Group'],
    [threshold, rowCount, 'unexpected', ...ifReviewed('unreviewed'), ''],
    (mup) => [
      mup.coverage,
      mup.expected === null ? '' : formatExpected(mup.expected),
      wordFor(mup.kind),
      ...ifReviewed(wordFor(mup.status)),
      describe(mup),
    ],
  );
}
