import { gapFigures } from '../../coverage/findings/figures.js';
import type { Evidence } from '../../coverage/findings/kinds.js';
import { GAP_KINDS, type RunGaps } from '../../coverage/findings/types.js';
import { codeAt, type MupList } from '../../coverage/mup-list.js';
import { ANY, type Attribute } from '../../coverage/pattern.js';
import { MUP_STATUSES, runAttributesOf } from '../../coverage/statuses/types.js';
import { csvCell } from './lines.js';

export const MUP_COLUMNS = ['level', 'coverage', 'deficit', 'value_count', 'status'];

/** Programs read these by position, so a new column goes last. */
export const GAP_COLUMNS = [...MUP_COLUMNS, 'kind', 'expected', 'p_value', 'population_share'];

export interface MupTable {
  readonly attributes: readonly Attribute[];
  readonly threshold: number;
  readonly mups: MupList;
  readonly statuses: Uint8Array;
}

/** The lines of the MUPs from `start` to below `end`. */
export function mupLines(
  { attributes, threshold, mups, statuses }: MupTable,
  start: number,
  end: number,
  more = (_index: number): string => '',
): string {
  // Each value is escaped once, rather than once for every line.
  const cells = attributes.map((): string[] => []);
  const sizes = attributes.map(({ values }) => BigInt(values.length));
  let text = '';
  for (let index = start; index < end; index++) {
    let level = 0;
    let valueCount = 1n;
    for (let at = 0; at < attributes.length; at++) {
      const code = codeAt(mups, index, at);
      if (code === ANY) valueCount *= sizes[at];
      else level++;
      text += code === ANY ? ',' : (cells[at][code] ??= `${csvCell(attributes[at].values[code])},`);
    }
    const coverage = mups.coverages[index];
    text += `${level},${coverage},${threshold - coverage},${valueCount},${MUP_STATUSES[statuses[index]]}${more(index)}\n`;
  }
  return text;
}

/** Ten digits, so that the same gap reads the same on every machine. */
const numberCell = (value: number | null): string =>
  value === null || Number.isNaN(value) ? '' : String(Number(value.toPrecision(10)));

/** The cells of the last four columns. */
export function gapCells({
  kind,
  expected,
  pValue,
  populationShare,
}: Evidence & { readonly populationShare: number | null }): string[] {
  return [kind, numberCell(expected), numberCell(pValue), numberCell(populationShare)];
}

/** The lines, in `GAP_COLUMNS`, of the MUPs from `start` to below `end`. For many calls, work out `figures` once. */
export function gapLines(
  gaps: Omit<RunGaps, 'kinds'>,
  start: number,
  end: number,
  figures = gapFigures(gaps, start, end),
): string {
  const { kinds, expected, pValues, populationShares } = figures;
  return mupLines({ ...gaps, attributes: runAttributesOf(gaps.review) }, start, end, (index) => {
    const at = index - figures.start;
    return `,${GAP_KINDS[kinds[at]]},${numberCell(expected[at])},${numberCell(pValues[at])},${numberCell(populationShares[at])}`;
  });
}
