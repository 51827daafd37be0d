import { limitExceeded } from '../coverage/errors.js';
import { formatCount } from '../coverage/wording.js';
import { ColumnProfile, MOST_VALUES, type ColumnDescription } from './column-profile.js';
import {
  MOST_COLUMNS,
  type BulkVisit,
  type Cell,
  type ScanHints,
  type ScanResult,
  type VisitRow,
  type Watcher,
} from './formats/table.js';
import type { OpenFile } from './open-file.js';
import { checkRowCount, weightsOf } from './row-weights.js';
import type { OnProgress } from './text/chunks.js';
import { valueKey } from './values/spelling.js';

/** The spellings that one survey tells apart, over all its columns and in any one. */
const SPELLINGS_IN_ALL = 500_000;
const SPELLINGS_IN_ONE = 50_000;

export interface SurveyedColumn extends ColumnDescription {
  readonly position: number;
}

/** Learns what each column holds from the rows that it is shown. */
export class Survey implements Watcher {
  private readonly profiles: readonly ColumnProfile[];

  constructor(private readonly file: OpenFile) {
    const { names } = file.columns;
    if (names.length > MOST_COLUMNS) {
      throw limitExceeded(
        `The file has more than ${formatCount(MOST_COLUMNS)} columns. Import it with "attributes" given.`,
      );
    }
    const missingKeys = new Set(file.request.options.missingValues?.map(valueKey));
    const capacity = Math.max(2 * MOST_VALUES, Math.min(SPELLINGS_IN_ONE, Math.floor(SPELLINGS_IN_ALL / names.length)));
    this.profiles = names.map(
      (name, at) =>
        new ColumnProfile(name, {
          missingKeys,
          capacity,
          numbers: file.newNumberReader(at, () => true),
          facts: file.table.facts?.[at],
        }),
    );
  }

  add(cells: readonly Cell[], weight: number): void {
    const { profiles } = this;
    for (let at = 0; at < profiles.length; at++) profiles[at].add(cells[at], weight);
  }

  watch(position: number, cell: Cell, rows: number): boolean {
    return this.profiles[position].add(cell, rows);
  }

  hasRoom(position: number, cells: number): boolean {
    return this.profiles[position].hasRoom(cells);
  }

  /** Columns that have neither a name nor a value are left out. */
  columns(): SurveyedColumn[] {
    return this.profiles
      .map((profile, position) => ({ position, ...profile.describe() }))
      .filter(({ position, preview }) => preview.kind !== 'EMPTY' || !this.file.columns.isUnnamed(position));
  }
}

export async function surveyFile(
  file: OpenFile,
  onProgress?: OnProgress,
): Promise<ScanResult & { rowCount: number; columns: SurveyedColumn[] }> {
  const survey = new Survey(file);
  const weights = weightsOf(file, file.request.options);
  let rowCount = 0;
  const visit: VisitRow = (cells, line) => {
    const weight = weights ? weights.of(cells, line) : 1;
    rowCount += weight;
    survey.add(cells, weight);
  };
  // With no fields there is at most one combination.
  const bulk: BulkVisit = { fields: [], count: ({ weights: [rows = 0] }) => (rowCount += rows), watcher: survey };
  const hints = { onProgress, codes: weights && [weights.position] };
  const scan = await file.table.scan(weights ? visit : Object.assign(visit, { bulk }), hints);
  const warnings = [...scan.warnings];
  if (!file.settleNumbers([], weights, warnings)) return surveyFile(file, onProgress);
  checkRowCount(rowCount);
  return { ...scan, warnings: [...warnings, ...(weights?.warnings() ?? [])], rowCount, columns: survey.columns() };
}

const FIRST_ROWS = 5000;

export async function scanStart(
  file: OpenFile,
  visit: VisitRow,
  { used, rows: most = FIRST_ROWS }: Pick<ScanHints, 'used'> & { rows?: number } = {},
): Promise<void> {
  const enough = new Error('The first rows are read.');
  let rows = 0;
  try {
    await file.table.scan(
      (cells, line) => {
        visit(cells, line);
        if (++rows === most) throw enough;
      },
      { used },
    );
  } catch (error) {
    if (error !== enough) throw error;
  }
}

/** A survey of the first rows alone, each counted once. */
export async function surveyStart(file: OpenFile): Promise<SurveyedColumn[]> {
  const survey = new Survey(file);
  await scanStart(file, (cells) => survey.add(cells, 1));
  return survey.columns();
}
