import { limitExceeded } from '../coverage/errors.js';
import { ColumnProfile, MOST_VALUES, type ColumnDescription } from './column-profile.js';
import { MOST_COLUMNS, type ScanResult } from './formats/table.js';
import type { OpenFile } from './open-file.js';
import { checkRowCount } from './row-weights.js';
import type { OnProgress } from './text/chunks.js';
import { valueKey } from './values/spelling.js';
import { figure } from './wording.js';

/** The spellings that one survey tells apart, over all its columns and in any one. */
const SPELLINGS_IN_ALL = 500_000;
const SPELLINGS_IN_ONE = 50_000;

export interface Survey extends ScanResult {
  readonly rowCount: number;
  /** Columns that have neither a name nor a value are left out. */
  readonly columns: readonly (ColumnDescription & { readonly position: number })[];
}

/** Scans the whole file to say what each column holds. */
export async function surveyColumns(
  file: OpenFile,
  missingValues: readonly string[],
  onProgress?: OnProgress,
): Promise<Survey> {
  const { names } = file.columns;
  if (names.length > MOST_COLUMNS) {
    throw limitExceeded(`The file has more than ${figure(MOST_COLUMNS)} columns. Import it with "attributes" given.`);
  }
  const missingKeys = new Set(missingValues.map(valueKey));
  const capacity = Math.max(2 * MOST_VALUES, Math.min(SPELLINGS_IN_ONE, Math.floor(SPELLINGS_IN_ALL / names.length)));
  const profiles = names.map(
    (name, at) => new ColumnProfile(name, { missingKeys, capacity, separator: file.separatorAt(at) ?? '.' }),
  );
  const weights = file.newWeights();
  let rowCount = 0;
  const scan = await file.table.scan(
    (cells, line) => {
      const weight = weights ? weights.of(cells, line) : 1;
      rowCount += weight;
      for (let at = 0; at < profiles.length; at++) profiles[at].add(cells[at], weight);
    },
    { onProgress },
  );
  const warnings = [...scan.warnings];
  if (!file.settleNumbers([], weights, warnings)) return surveyColumns(file, missingValues, onProgress);
  checkRowCount(rowCount);
  const columns = profiles
    .map((profile, position) => ({ position, ...profile.describe() }))
    .filter(({ position, preview }) => preview.kind !== 'EMPTY' || !file.columns.isUnnamed(position));
  return { ...scan, warnings, rowCount, columns };
}
