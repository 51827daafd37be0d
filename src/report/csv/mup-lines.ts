import { codeAt, type MupList } from '../../coverage/mup-list.js';
import { ANY, type Attribute } from '../../coverage/pattern.js';
import { MUP_STATUSES } from '../../coverage/statuses/types.js';
import { csvCell } from './lines.js';

export const MUP_COLUMNS = ['level', 'coverage', 'deficit', 'value_count', 'status'];

export interface MupTable {
  readonly attributes: readonly Attribute[];
  readonly threshold: number;
  readonly mups: MupList;
  readonly statuses: Uint8Array;
}

/** The lines of the MUPs from `start` to below `end`. */
export function mupLines({ attributes, threshold, mups, statuses }: MupTable, start: number, end: number): string {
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
    text += `${level},${coverage},${threshold - coverage},${valueCount},${MUP_STATUSES[statuses[index]]}\n`;
  }
  return text;
}
