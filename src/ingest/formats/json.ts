import { badInput, limitExceeded } from '../../coverage/errors.js';
import { formatCount } from '../../coverage/wording.js';
import type { TextFile } from '../text/text-file.js';
import type { DetectedForm } from '../types.js';
import { clean, fold } from '../values/spelling.js';
import { quote } from '../wording.js';
import { HEAD_ROWS, tableFromGrid } from './grid.js';
import { readJsonArray, readJsonLines, type JsonRecord, type JsonRecords } from './json-values.js';
import { LineLedger, MOST_COLUMNS, type Cell, type ReadRequest, type Row, type Table } from './table.js';
import { cellOf } from './typed-cell.js';

type JsonFormat = 'JSON' | 'JSON_LINES';
type JsonObject = Record<string, unknown>;

interface JsonFile {
  readonly file: TextFile;
  readonly records: JsonRecords;
  readonly unit: Table['unit'];
  readonly form: () => Omit<DetectedForm, 'header'>;
}

const DEEPEST_NESTING = 100;

/** Undefined for other text, such as a header of [bracketed] names. */
export function jsonFormatOf(head: string): JsonFormat | undefined {
  if (/^\s*(\/\/|#|```)[^\n]*\n\s*(\[\s*)?\{\s*"/.test(head)) {
    throw badInput('The JSON has a comment or a code fence around it. Remove that, or set "skipLines" to pass it.');
  }
  if (/^\s*\{\s*["}]/.test(head) || /^\s*\[[^[{\n][^\n]*\][ \t\r]*\n\s*\[\s*["\d-]/.test(head)) return 'JSON_LINES';
  return /^\s*\[\s*[[\]{"]/.test(head) ? 'JSON' : undefined;
}

const isObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const notARecord = (place: string, kind: string): Error =>
  badInput(`${place} is no JSON ${kind}. Write every row as an object, or every row as an array.`);

/** Visits the fields of a record, and those of objects inside it under names like address.city. */
function eachField(record: JsonObject, visit: (name: string, value: unknown) => void, prefix = '', depth = 0): void {
  if (depth > DEEPEST_NESTING)
    throw badInput(`The JSON is nested more than ${DEEPEST_NESTING} deep. Export flat records.`);
  for (const key of Object.keys(record)) {
    const value = record[key];
    if (isObject(value)) eachField(value, visit, `${prefix}${key}.`, depth + 1);
    else visit(prefix + key, value);
  }
}

/** The columns that the keys of records make. Keys that differ in case or spaces share one, unless a record has both. */
class KeyColumns {
  readonly names: string[] = [];
  private readonly byKey = new Map<string, number>();
  private readonly byFold = new Map<string, number>();

  positionOf(key: string): number | undefined {
    return this.byKey.get(key) ?? this.byFold.get(fold(key));
  }

  learn(record: JsonObject): void {
    const keys: string[] = [];
    eachField(record, (key) => keys.push(key));
    if (keys.every((key) => this.byKey.has(key))) return;
    const taken = new Set(keys.map((key) => this.byKey.get(key)));
    for (const key of keys.filter((one) => !this.byKey.has(one))) {
      const alike = this.positionOf(key);
      const position = alike === undefined || taken.has(alike) ? this.names.push(clean(key)) - 1 : alike;
      taken.add(position);
      this.byKey.set(key, position);
      if (alike === undefined) this.byFold.set(fold(key), position);
    }
    if (this.byKey.size <= MOST_COLUMNS) return;
    throw limitExceeded(
      `The records have more than ${formatCount(MOST_COLUMNS)} different keys. Export only those that you need.`,
    );
  }
}

/** Any record may bring a new key, so this reads on until it has met the columns that are wanted, or to the end. */
async function findColumns({ file, records, unit }: JsonFile, { wanted }: ReadRequest): Promise<KeyColumns> {
  const columns = new KeyColumns();
  for await (const batch of records(file)) {
    for (const { value, line } of batch) {
      if (isObject(value)) columns.learn(value);
      else if (value !== undefined) throw notARecord(`${unit} ${line}`, 'object');
    }
    if (wanted.length > 0 && wanted.every(([name]) => columns.positionOf(name) !== undefined)) break;
  }
  return columns;
}

async function openObjects(json: JsonFile, request: ReadRequest): Promise<Table> {
  const { file, records, unit } = json;
  const columns = await findColumns(json, request);
  return {
    columnNames: columns.names,
    unit,
    async scan(visit, { onProgress }) {
      const ledger = new LineLedger();
      const cells: Cell[] = columns.names.map(() => '');
      let place = 0;
      const setCell = (key: string, value: unknown): void => {
        const position = columns.positionOf(key);
        const cell = cellOf(value);
        if (position === undefined || cell === '') return;
        if (cells[position] !== '') {
          throw badInput(`${unit} ${place} has more than one key like ${quote(key)}. Give each key one spelling.`);
        }
        cells[position] = cell;
      };
      for await (const batch of records(file, onProgress)) {
        for (const { value, line } of batch) {
          if (value === undefined) {
            ledger.skip('blank', line);
            continue;
          }
          if (!isObject(value)) throw notARecord(`${unit} ${line}`, 'object');
          place = line;
          cells.fill('');
          eachField(value, setCell);
          ledger.counted++;
          visit(cells, line);
        }
      }
      ledger.skip('skipLines', 1, unit === 'Line' ? file.linesSkipped : 0);
      return { form: { ...json.form(), header: true }, lines: ledger.account(), warnings: file.warnings };
    },
  };
}

/** Rows that are arrays are read like delimited text, header and all. */
function openArrays(json: JsonFile, head: readonly JsonRecord[], request: ReadRequest): Table {
  const { file, records, unit } = json;
  const rowOf = ({ value = [], line }: JsonRecord): Row => {
    if (!Array.isArray(value)) throw notARecord(`${unit} ${line}`, 'array');
    return { cells: value.map(cellOf), line };
  };
  return tableFromGrid(
    {
      head: head.map(rowOf),
      unit,
      async read(visit, { ledger }, onProgress) {
        for await (const batch of records(file, onProgress)) {
          for (const { cells, line } of batch.map(rowOf)) visit(cells, line);
        }
        ledger.skip('skipLines', 1, unit === 'Line' ? file.linesSkipped : 0);
        return { form: json.form(), warnings: file.warnings };
      },
    },
    request,
  );
}

/** One object that holds the rows, as an API or a data frame's default export gives it. */
function isWrapper(value: unknown): boolean {
  if (!isObject(value)) return false;
  const fields = Object.values(value);
  const isNested = (field: unknown): boolean => typeof field === 'object' && field !== null;
  return fields.every(isNested) || fields.some((field) => Array.isArray(field) && field.some(isNested));
}

export async function openJson(file: TextFile, format: JsonFormat, request: ReadRequest): Promise<Table> {
  const json: JsonFile = {
    file,
    ...(format === 'JSON' ? { records: readJsonArray, unit: 'Record' } : { records: readJsonLines, unit: 'Line' }),
    form: () => ({ format, gzip: false, encoding: file.encoding }),
  };
  let head: JsonRecord[] = [];
  for await (const batch of json.records(file)) {
    head = head.concat(batch.filter(({ value }) => value !== undefined));
    if (head.length >= HEAD_ROWS) break;
  }
  if (head.length === 0) throw badInput('The JSON array is empty. Check the export that wrote it.');
  if (format === 'JSON_LINES' && head.length === 1 && isWrapper(head[0].value)) {
    throw badInput(
      'The JSON is one object with the rows inside it. Export the rows alone, as an array or one to a line.',
    );
  }
  return Array.isArray(head[0].value) ? openArrays(json, head, request) : openObjects(json, request);
}
