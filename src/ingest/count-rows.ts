import { mergeRows, newCodeColumn, rowCountOf, type CountTable } from '../coverage/count-table.js';
import { CombinationCounter } from './combination-counter.js';
import { Entities } from './entities.js';
import type { BulkVisit, Cell, ScanResult, VisitRow } from './formats/table.js';
import type { AttributePlan } from './inherit.js';
import { checkLimit } from './limits.js';
import type { OpenFile } from './open-file.js';
import { checkRowCount, weightsOf, type WeightRules } from './row-weights.js';
import type { Survey } from './survey.js';
import type { OnProgress } from './text/chunks.js';
import type { DateOrder, ImportLimits } from './types.js';
import { AttributeCoder } from './values/attribute-coder.js';
import { binOf } from './values/bins.js';
import { settleDomain } from './values/domain.js';
import type { NumberReader } from './values/numbers.js';
import type { ReadAnswer } from './values/option-cells.js';
import { listOf, quote } from './wording.js';

/** An attribute and its column. Without one, its cells are all missing. */
export interface Field {
  readonly plan: AttributePlan;
  readonly position?: number;
  /** For an option, in place of the cell at `position`. */
  readonly answer?: ReadAnswer;
  /** The other columns that `answer` looks at. */
  readonly alsoUsed?: readonly number[];
  /** Whether a column with value labels is read by its codes, as it is for bins. */
  readonly byCode?: boolean;
}

export interface Counting {
  readonly missingValues: readonly string[];
  /** The rows to append to, with an attribute for each field. */
  readonly base?: CountTable;
  /** Is shown every row too. */
  readonly survey?: Survey;
  readonly onProgress?: OnProgress;
  /** The column that tells people apart, where each counts once. */
  readonly entityPosition?: number;
  readonly weightRules?: WeightRules;
}

export type VisitCounted = (cells: readonly Cell[], codes: Uint32Array, weight: number, entity?: number) => void;

export interface Counted extends ScanResult {
  readonly table: CountTable;
  /** About the attributes' values. The other warnings are about the file. */
  readonly valueWarnings: readonly string[];
  /** Scans the file again, with every column, and gives each row's codes in `table`. */
  revisit(visit: VisitCounted): Promise<void>;
}

/** What a scan has shown about how to read some fields. */
interface Learnt {
  /** Their cells are measurements, even those that equal the label of a bin. */
  readonly measured: readonly Field[];
  readonly dateOrders: ReadonlyMap<Field, DateOrder>;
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
  { base, entityPosition }: Counting,
  limits: ImportLimits,
): { table: CountTable; recodes: (readonly number[])[]; warnings: string[] } {
  const added = counter.length;
  const counts = new Float64Array(added + (base?.counts.length ?? 0));
  counter.copyCounts(counts);
  if (base) counts.set(base.counts, added);
  const settings = { append: !!base, countedOnly: entityPosition !== undefined };
  const domains = coders.map((coder, at) =>
    settleDomain(coder, counter.totalsOf(at, coder.spellings.length), settings),
  );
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
  return { table, recodes: domains.map(({ recode }) => recode), warnings };
}

/** Fills `combination` with the codes of a row's spellings. */
function rowCoder(fields: readonly Field[], coders: readonly AttributeCoder[], combination: Uint32Array): VisitRow {
  const memos = coders.map(({ memo }) => memo);
  const positions = Int32Array.from(fields, ({ position }) => position ?? -1);
  if (fields.some(({ answer, position }) => answer || position === undefined)) {
    return (cells, line) =>
      fields.forEach(
        ({ answer }, at) => (combination[at] = memos[at].get(answer?.(cells) ?? cells[positions[at]] ?? '', line)),
      );
  }
  return (cells, line) => {
    for (let at = 0; at < combination.length; at++) combination[at] = memos[at].get(cells[positions[at]], line);
  };
}

/** For rows that count once each. Undefined unless every field is just one column. */
function bulkVisitOf(
  fields: readonly Field[],
  coders: readonly AttributeCoder[],
  counter: CombinationCounter,
  survey: Survey | undefined,
): BulkVisit | undefined {
  const plain = fields.flatMap(({ position, answer }, at) =>
    answer || position === undefined
      ? []
      : { position, codeOf: (cell: string, line: number) => coders[at].memo.get(cell, line) },
  );
  if (plain.length < fields.length) return undefined;
  return { fields: plain, count: (combinations) => counter.addAll(combinations), watcher: survey };
}

const known = (positions: readonly (number | undefined)[]): number[] => [
  ...new Set(positions.flatMap((position) => position ?? [])),
];

/** Counts the file's rows by their values on `fields`: in one scan, unless a late cell shows how to read earlier ones. */
export async function countRows(
  file: OpenFile,
  fields: readonly Field[],
  counting: Counting,
  { measured, dateOrders }: Learnt = { measured: [], dateOrders: new Map() },
): Promise<Counted> {
  const { missingValues, base, survey, onProgress, entityPosition, weightRules = { missingValues } } = counting;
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
        dateOrder: options.dateOrder ?? dateOrders.get(field),
        labels: file.table.facts?.[field.position ?? -1]?.labels,
      }),
  );
  const positions = known(fields.map(({ position }) => position));
  const byCode = fields.filter((field) => field.byCode || field.plan.definition.bins).map(({ position }) => position);
  const codes = known([...byCode, file.countPosition, entityPosition]);
  const used = known([...positions, ...fields.flatMap(({ alsoUsed = [] }) => alsoUsed), ...codes]);
  const weights = weightsOf(file, weightRules);
  const counter = new CombinationCounter(fields.length, limits);
  const combination = new Uint32Array(fields.length);
  const codeRow = rowCoder(fields, coders, combination);
  const entities =
    entityPosition === undefined ? undefined : new Entities(file.columns.names, entityPosition, coders, missingValues);

  const visit: VisitRow = (cells, line) => {
    codeRow(cells, line);
    const weight = weights ? weights.of(cells, line) : 1;
    if (entities) entities.add(cells, combination);
    else counter.add(combination, weight);
    survey?.add(cells, weight);
  };
  const bulk = weights || entities ? undefined : bulkVisitOf(fields, coders, counter, survey);
  const hints = { used: survey ? undefined : used, codes, onProgress };
  const scan = await file.table.scan(Object.assign(visit, { bulk }), hints);

  const warnings = [...scan.warnings];
  const numbers = readers.flatMap((reader, at) => (reader ? [[fields[at].position as number, reader] as const] : []));
  const misread = fields.filter((_, at) => coders[at].sawDoubtfulLabel && coders[at].sawMeasurement);
  const orders = fields.flatMap((field, at) =>
    [coders[at].binner?.settle()].flatMap((order) => (order ? [[field, order] as const] : [])),
  );
  if (!file.settleNumbers(numbers, weights, warnings) || misread.length + orders.length > 0) {
    const learnt = { measured: [...measured, ...misread], dateOrders: new Map([...dateOrders, ...orders]) };
    return countRows(file, fields, { ...counting, survey: undefined }, learnt);
  }
  for (const { plan } of coders.filter((coder) => coder.sawDoubtfulLabel)) {
    warnings.push(
      `Attribute ${quote(plan.definition.name)} has only labels of its bins, so none was read as a number.`,
    );
  }
  entities?.countInto(counter);
  const { table, recodes, warnings: valueWarnings } = tableOf(counter, fields, coders, counting, limits);
  return {
    ...scan,
    table,
    warnings: [...warnings, ...(weights?.warnings(positions) ?? []), ...(entities?.warnings() ?? [])],
    valueWarnings,
    async revisit(visit) {
      const personOf = entities?.newFinder();
      const visitRow: VisitRow = (cells, line) => {
        const person = personOf?.(cells);
        if (entities && person !== undefined) combination.set(entities.combinationOf(person));
        else codeRow(cells, line);
        recodes.forEach((recode, at) => (combination[at] = recode[combination[at]]));
        visit(cells, combination, weights ? weights.of(cells, line) : 1, person);
      };
      await file.table.scan(visitRow, { codes });
    },
  };
}
