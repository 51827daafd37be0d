import { type CountTable, rowCountOf, valueRowCounts } from '../count-table.js';
import { codeAt } from '../mup-list.js';
import { ANY } from '../pattern.js';
import { countOf, formatCount, formatShare, pluralOf } from '../wording.js';
import { isNumeric, shown } from './highlights/phrases.js';
import { type RunGaps, runTableOf } from './types.js';

/** Knowing the one attribute must leave at most this share of the wrong guesses at the other. */
const MOST_ERRORS_LEFT = 0.1;
/** With fewer rows than this to a value, an attribute would determine any other by chance. */
const LEAST_ROWS = 5;
const MOST_CELLS = 2 ** 22;

/** An attribute that adds little, since its value nearly follows from that of another. */
export interface Dependency {
  /** The one that could be dropped. */
  readonly attribute: string;
  readonly determinedBy: string;
  /** The MUPs that name it. A run without it has exactly the others. */
  readonly mupsRemoved: number;
  readonly text: string;
}

/** The rows that lack the commonest value of `target` for their value of `source`, or Infinity once past `most`. */
function wrongGuesses(
  { attributes, columns, counts }: CountTable,
  source: number,
  target: number,
  most: number,
): number {
  const [height, width] = [source, target].map((at) => attributes[at].values.length);
  if (height * width > MOST_CELLS) return Infinity;
  const [sources, targets] = [columns[source], columns[target]];
  const cells = new Float64Array(height * width);
  const best = new Float64Array(height);
  let wrong = 0;
  for (let row = 0; row < counts.length; row++) {
    const rows = (cells[sources[row] * width + targets[row]] += counts[row]);
    const gain = Math.max(0, rows - best[sources[row]]);
    best[sources[row]] += gain;
    if ((wrong += counts[row] - gain) > most) return Infinity;
  }
  return wrong;
}

/** By Goodman and Kruskal's lambda. All of them can be dropped together. Those that remove the most come first. */
export function dependenciesOf(gaps: Omit<RunGaps, 'kinds' | 'statuses'>): Dependency[] {
  const { mups, unit } = gaps;
  const table = runTableOf(gaps);
  const rowCount = rowCountOf(table);
  const columns = table.attributes.map(({ name, values }, at) => {
    const rows = valueRowCounts(table, at).filter((count) => count > 0);
    let mupCount = 0;
    for (let index = 0; index < mups.coverages.length; index++) if (codeAt(mups, index, at) !== ANY) mupCount++;
    const blindErrors = rowCount - rows.reduce((most, count) => Math.max(most, count), 0);
    return { at, name, mupCount, blindErrors, size: rows.length, isCoded: values.every(isNumeric) };
  });
  // Of two that determine each other, the one with more values is kept, and else the one in words.
  const sources = columns
    .filter(({ size }) => rowCount >= LEAST_ROWS * size)
    .sort((a, b) => b.size - a.size || Number(a.isCoded) - Number(b.isCoded));
  const dependencies: Dependency[] = [];
  const [dropped, kept] = [new Set<number>(), new Set<number>()];
  for (const source of sources) {
    for (const { at, name, mupCount, blindErrors } of dropped.has(source.at) ? [] : columns) {
      if (at === source.at || dropped.has(at) || kept.has(at) || mupCount === 0 || blindErrors < LEAST_ROWS) continue;
      const wrong = wrongGuesses(table, source.at, at, MOST_ERRORS_LEFT * blindErrors);
      if (wrong === Infinity) continue;
      dropped.add(at);
      kept.add(source.at);
      const claim =
        wrong === 0
          ? `determines ${shown(name)}`
          : `nearly determines ${shown(name)} (in ${formatShare(1 - wrong / rowCount)} of ${pluralOf(unit)})`;
      const text = `The value of ${shown(source.name)} ${claim}, so dropping ${shown(name)} would remove ${formatCount(mupCount)} of the ${countOf(mups.coverages.length, 'gap')}.`;
      dependencies.push({ attribute: name, determinedBy: source.name, mupsRemoved: mupCount, text });
    }
  }
  return dependencies.sort((a, b) => b.mupsRemoved - a.mupsRemoved);
}
