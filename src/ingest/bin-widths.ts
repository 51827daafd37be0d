import { badInput } from '../coverage/errors.js';
import { textOf, type VisitRow } from './formats/table.js';
import { checkLimit } from './limits.js';
import type { OpenFile } from './open-file.js';
import type { AttributeDefinition, Bins } from './types.js';
import { CellMemo } from './values/cell-memo.js';
import { parseAnyDate } from './values/dates.js';
import { withCodesAndLabels } from './values/labels.js';
import { MissingCodes } from './values/missing-codes.js';
import { readSpan } from './values/spans.js';
import { valueKey } from './values/spelling.js';
import { quote } from './wording.js';

/** Is shown every row, and then knows where bins of one width are cut. */
export interface WidthSurvey {
  readonly used: readonly number[];
  readonly visit: VisitRow;
  bins(): Bins;
}

export function surveyWidth(
  file: OpenFile,
  { name, values = [], bins }: AttributeDefinition,
  position: number,
  missingValues: readonly string[],
): WidthSurvey {
  const width = bins?.width as number;
  const named = withCodesAndLabels([...missingValues, ...values], file.table.facts?.[position]?.labels);
  const namedKeys = new Set(named.map(valueKey));
  const numbers = file.newNumberReader(position, () => false);
  const range = new MissingCodes();
  // No cut may pass a top code such as "90+", or one such as "under 5".
  const [allowed, ends] = [{ least: -Infinity, most: Infinity }, [] as number[]];
  const memo = new CellMemo((cell, line) => {
    const text = textOf(cell);
    if (namedKeys.size > 0 && namedKeys.has(valueKey(text))) return 0;
    const number =
      [numbers.read(typeof cell === 'number' ? cell : text, line)].find(Number.isFinite) ?? parseAnyDate(text);
    if (Number.isFinite(number)) {
      range.add(number);
      return 0;
    }
    const span = readSpan(text, numbers.separator);
    if (span?.high === Infinity) ends[0] = allowed.most = Math.min(allowed.most, span.low + Number(!!span.above));
    else if (span?.low === -Infinity) {
      allowed.least = Math.max(allowed.least, span.high + (span.open ? 0 : width / 1e6));
      ends[1] = allowed.least - width / 1e5;
    } else if (span) range.add(span.low);
    return 0;
  });
  return {
    used: [position],
    visit: (cells, line) => void memo.get(cells[position], line),
    bins() {
      const seen = range.settle();
      const stepOf = (number: number): number => Math.floor(Number((number / width).toPrecision(12)));
      const first = stepOf(Math.min(seen.least, ...ends.filter(Number.isFinite))) + 1;
      const last = stepOf(Math.max(seen.most, ...ends.filter(Number.isFinite)));
      if (!Number.isFinite(first)) {
        throw badInput(`${quote(name)} has no number or date to make bins of a width from. Give its cuts instead.`);
      }
      checkLimit(file.request.limits, 'maxValuesPerAttribute', last - first + 2, `At that width, ${quote(name)} has`);
      const cuts = Array.from({ length: Math.max(1, last - first + 1) }, (_, at) =>
        Number(((first + at) * width).toPrecision(12)),
      );
      const inside = cuts.filter((cut) => cut >= allowed.least && cut <= allowed.most);
      return { cuts: inside.length > 0 ? inside : cuts, width };
    },
  };
}
