import { mergeRows, newCodeColumn, rowCountOf, type CountTable } from '../coverage/count-table.js';
import { CombinationCounter } from './combination-counter.js';
import type { ScanResult } from './formats/table.js';
import type { AttributePlan } from './inherit.js';
import { checkLimit } from './limits.js';
import type { OpenFile } from './open-file.js';
import { checkRowCount } from './row-weights.js';
import type { Survey } from './survey.js';
import type { OnProgress } from './text/chunks.js';
import type { ImportLimits } from './types.js';
import { AttributeCoder } from './values/attribute-coder.js';
import { binOf } from './values/bins.js';
import { settleDomain } from './values/domain.js';
import type { NumberReader } from './values/numbers.js';
import { listOf, quote } from './wording.js';

/** An attribute and its column. Without one, its cells are all missing. */
export interface Field {
  readonly plan: AttributePlan;
  readonly position?: number;
}

export interface Counting {
  readonly missingValues: readonly string[];
  /** The rows to append to, with an attribute for each field. */
  readonly base?: CountTable;
  /** Is shown every row too. */
  readonly survey?: Survey;
  readonly onProgress?: OnProgress;
}

function numberReaderFor(file: OpenFile, { plan, position }: Field): NumberReader | undefined {
  const cuts = plan.definition.bins?.cuts;
  if (!cuts || position === undefined) return undefined;
  return file.newNumberReader(position, (a, b) => binOf(a, cuts) !== binOf(b, cuts));
}

function tableOf(
  counter: CombinationCounter,
  fields: readonly Field[],
  coders: readonly AttributeCoder[],
  base: CountTable | undefined,
  limits: ImportLimits,
): { table: CountTable; warnings: string[] } {
  const added = counter.counts.length;
  const counts = new Float64Array(added + (base?.counts.length ?? 0));
  counts.set(counter.counts);
  if (base) counts.set(base.counts, added);
  const domains = coders.map((coder, at) => settleDomain(coder, counter.totalsOf(at, coder.spellings.length), !!base));
  const attributes = domains.map(({ values }, at) => ({ name: coders[at].plan.definition.name, values }));
  const columns = domains.map(({ values, recode }, at) => {
    checkLimit(limits, 'maxValuesPerAttribute', values.length, `Attribute ${quote(attributes[at].name)} has`);
    const column = newCodeColumn(values.length, counts.length);
    counter.copyColumn(at, recode, column);
    if (base) {
      const codes = new Map(values.map((value, code) => [value, code]));
      const moved = base.attributes[at].values.map((value) => codes.get(value) as number);
      base.columns[at].forEach((code, row) => (column[added + row] = moved[code]));
    }
    return column;
  });
  const table = mergeRows({ attributes, columns, counts });
  checkLimit(limits, 'maxCombinations', table.counts.length, 'The table has');
  checkRowCount(rowCountOf(table));
  const warnings = domains.flatMap((domain) => domain.warnings);
  const empty = attributes.filter((_, at) => domains[at].allMissing && fields[at].position !== undefined);
  if (empty.length > 0) {
    warnings.push(
      `Every row of the file is missing in ${listOf(empty, ({ name }) => quote(name))}. ` +
        'Check the export that wrote it, and the attribute\'s "column".',
    );
  }
  return { table, warnings };
}

/** Counts the file's rows by their values on `fields`: in one scan, unless a late cell shows how to read earlier ones. */
export async function countRows(
  file: OpenFile,
  fields: readonly Field[],
  counting: Counting,
  /** The fields whose cells are known to be measurements, even those that equal the label of a bin. */
  measured: readonly Field[] = [],
): Promise<ScanResult & { table: CountTable }> {
  const { missingValues, base, survey, onProgress } = counting;
  const { limits, options } = file.request;
  const readers = fields.map((field) => numberReaderFor(file, field));
  const coders = fields.map(
    (field, at) =>
      new AttributeCoder(field.plan, {
        missingValues,
        limits,
        placeOf: file.placeOf,
        decimalComma: options.decimalSeparator === ',',
        numbers: readers[at],
        preferLabels: !!base && !measured.includes(field),
      }),
  );
  const memos = coders.map(({ memo }) => memo);
  const positions = Int32Array.from(fields, ({ position }) => position ?? -1);
  const used = [...positions, file.countPosition ?? -1].filter((position) => position >= 0);
  const weights = file.newWeights();
  const counter = new CombinationCounter(fields.length, limits);
  const combination = new Uint32Array(fields.length);

  const scan = await file.table.scan(
    (cells, line) => {
      for (let at = 0; at < combination.length; at++) {
        combination[at] = memos[at].get(positions[at] < 0 ? '' : cells[positions[at]], line);
      }
      const weight = weights ? weights.of(cells, line) : 1;
      counter.add(combination, weight);
      survey?.add(cells, weight);
    },
    { used: survey ? undefined : used, onProgress },
  );

  const warnings = [...scan.warnings];
  const numbers = readers.flatMap((reader, at) => (reader ? [[positions[at], reader] as const] : []));
  const misread = fields.filter((_, at) => coders[at].sawDoubtfulLabel && coders[at].sawMeasurement);
  if (!file.settleNumbers(numbers, weights, warnings) || misread.length > 0) {
    return countRows(file, fields, { ...counting, survey: undefined }, [...measured, ...misread]);
  }
  for (const { plan } of coders.filter((coder) => coder.sawDoubtfulLabel)) {
    warnings.push(
      `Attribute ${quote(plan.definition.name)} has only labels of its bins, so none was read as a number.`,
    );
  }
  const counted = tableOf(counter, fields, coders, base, limits);
  return { ...scan, table: counted.table, warnings: [...warnings, ...counted.warnings] };
}
