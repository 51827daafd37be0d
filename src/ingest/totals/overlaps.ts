// Lines that count some of the same people, where no sum says how many.
import { readSpan } from '../values/spans.js';
import type { CountLines, LineColumn } from './count-lines.js';

const PART_OF_ANOTHER = /^\W*(of which|of whom|thereof|darunter|dont|di cui|waarvan|в том числе)[ :,]/i;

export interface Overlap {
  readonly column: LineColumn;
  readonly values: readonly [string, string];
}

/** Such as "65 and over" beside "85 and over". Ranges that only touch, as "10-20" and "20-30" do, are apart. */
function findRanges({ codes, texts }: LineColumn, lines: readonly number[]): Overlap['values'] | undefined {
  const ranges = [...new Set(lines.map((line) => codes[line]))]
    .flatMap((code) => {
      const span = readSpan(texts[code]);
      return span && span.low < span.high ? [{ ...span, text: texts[code] }] : [];
    })
    .sort((a, b) => a.low - b.low || 0);
  const at = ranges.findIndex((range, next) => next > 0 && range.low < ranges[next - 1].high);
  return at < 0 ? undefined : [ranges[at - 1].text, ranges[at].text];
}

/** An "of which" line, directly under a line that is counted too. */
function findPart({ codes, texts }: LineColumn, lines: readonly number[]): Overlap['values'] | undefined {
  const isPart = texts.map((text) => PART_OF_ANOTHER.test(text));
  const part = lines.find((line, at) => isPart[codes[line]] && lines[at - 1] === line - 1 && !isPart[codes[line - 1]]);
  return part === undefined ? undefined : [texts[codes[part - 1]], texts[codes[part]]];
}

/** Looks in the attributes' columns, among the `lines` that count someone. */
export function findOverlaps({ columns }: CountLines, lines: readonly number[]): Overlap[] {
  return columns.flatMap((column) => {
    const values = column.isWanted && (findRanges(column, lines) ?? findPart(column, lines));
    return values ? [{ column, values }] : [];
  });
}
