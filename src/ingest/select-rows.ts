// Which of a file's rows count, and as what: the count column, the entity column, the filters and the totals.
import { badInput } from '../coverage/errors.js';
import { inheritedCountColumn } from './count-column.js';
import { asDatabaseTable } from './databases/counted-file.js';
import type { OpenFile } from './open-file.js';
import { describeFilters, filterRows, type FilterSettings } from './row-filters.js';
import { markOf } from './totals/marks.js';
import { fillOuterLabels } from './totals/outer-labels.js';
import { skipTotals, type TotalsSettings } from './totals/skip-totals.js';
import type { CheckedOptions, Inheritance, ReadOptions, RowFilter, VersionData } from './types.js';
import { quote } from './wording.js';

export interface Selection {
  /** Its scans visit only the rows that count. */
  readonly file: OpenFile;
  readonly entityPosition?: number;
  /** What this file was read with, given or inherited. Empty says that it was read without what came before. */
  readonly used: Pick<ReadOptions, 'countColumn' | 'entityColumn' | 'where'>;
  /** What the version passes on to the next. */
  readonly kept: Pick<VersionData, 'unit' | 'entityColumn' | 'where'>;
  readonly warnings: readonly string[];
}

function filtersFor(
  { columns }: OpenFile,
  options: CheckedOptions,
  previous: Inheritance | undefined,
  warnings: string[],
): readonly RowFilter[] {
  if (options.where) return options.where;
  const earlier = previous?.where ?? [];
  const usable = earlier.filter(({ column }) => columns.find(column) !== undefined);
  const unusable = earlier.filter((filter) => !usable.includes(filter));
  if (usable.length > 0) {
    warnings.push(
      `As in the previous version, only rows where ${describeFilters(usable)} were counted. To count all rows, set "where" to [].`,
    );
  }
  if (unusable.length > 0) {
    warnings.push(
      `The previous version counted only rows where ${describeFilters(unusable)}. ` +
        'The file has no such column, so that filter was not applied.',
    );
  }
  return usable;
}

function entityColumnFor(
  { columns }: OpenFile,
  options: CheckedOptions,
  previous: Inheritance | undefined,
): string | undefined {
  const earlier = previous?.entityColumn;
  if (options.entityColumn !== undefined || !earlier) return options.entityColumn || undefined;
  if (columns.find(earlier) !== undefined) return earlier;
  if (options.countColumn) return undefined;
  throw badInput(
    `The previous version counts people by ${quote(earlier)}, and the file has no such column. ` +
      'Give its new name as "entityColumn" or, if each line is one person, set "entityColumn" to "".',
  );
}

function unitWarnings(
  entityColumn: string | undefined,
  options: CheckedOptions,
  previous: Inheritance | undefined,
): string[] {
  const countedPeople = previous?.unit === 'PEOPLE';
  if (!previous || !(entityColumn || countedPeople)) return [];
  if (options.append) {
    return [
      ...(entityColumn
        ? []
        : ['The earlier rows were counted as people, so each appended row was taken for one person.']),
      ...(countedPeople ? [] : ['The earlier rows were not counted as people, so this version still counts rows.']),
      'Identifiers are never stored, so an append cannot know who was counted before: anyone who is also in an ' +
        'earlier file now counts twice. To count each person once, import all the rows without "append".',
    ];
  }
  if (!!entityColumn === countedPeople) return [];
  const [now, before] = entityColumn ? ['people', 'rows'] : ['rows', 'people'];
  return [`This version counts ${now}, and the previous one counted ${before}, so their numbers do not compare.`];
}

/** The file without its totals and the rows that fail a filter. */
async function narrowRows(
  file: OpenFile,
  where: readonly RowFilter[],
  settings: FilterSettings & TotalsSettings,
): Promise<OpenFile> {
  // Leaving out some parts of a total would spoil its sum, so such a filter waits until the totals are known.
  const late = where.filter(({ negate, values }) => negate && !values.some(markOf));
  const early = where.filter((filter) => !late.includes(filter));
  const table = filterRows(await fillOuterLabels(file), early, settings);
  const filtered = late.length > 0 ? filterRows(table, late, settings) : undefined;
  return filterRows(await skipTotals(table, settings, filtered), late, settings);
}

/** What this file is read with, given or inherited. `attributes` has the names of each column that the import reads. */
export function rowSettingsOf(
  opened: OpenFile,
  options: CheckedOptions,
  previous: Inheritance | undefined,
  attributes: readonly (readonly string[])[],
): { entityColumn?: string; countColumn?: string; where: readonly RowFilter[]; warnings: string[] } {
  const warnings: string[] = [];
  const entityColumn = entityColumnFor(opened, options, previous);
  if (entityColumn && options.countColumn) {
    throw badInput(
      `A line cannot both belong to one person (${quote(entityColumn)}) and stand for several (${quote(options.countColumn)}). ` +
        'Set "entityColumn" or "countColumn" to "".',
    );
  }
  const inherited = entityColumn ? undefined : inheritedCountColumn(opened, previous?.countColumns ?? [], attributes);
  if (inherited) {
    warnings.push(
      `Column ${quote(inherited)} was read as counts, as in an earlier version. ` +
        'If each line is one row, set "countColumn" to "".',
    );
  }
  const where = filtersFor(opened, options, previous, warnings);
  return { entityColumn, countColumn: options.countColumn || inherited, where, warnings };
}

export async function selectRows(
  opened: OpenFile,
  options: CheckedOptions,
  { previous, attributes = [], fractional }: Omit<TotalsSettings, 'missingValues'> & { previous?: VersionData } = {},
): Promise<Selection> {
  const { append, missingValues = previous?.missingValues ?? [], database } = options;
  const isCounted = !!database?.counted;
  // The client that had the database count has settled what is inherited.
  const { entityColumn, countColumn, where, warnings } = rowSettingsOf(
    opened,
    options,
    isCounted ? undefined : previous,
    attributes,
  );
  const source = database ? asDatabaseTable(opened, database) : opened;
  const countsPeople = append ? previous?.unit === 'PEOPLE' : !!entityColumn;
  const settings = { missingValues, mayKeepNone: !!append, attributes, fractional };
  return {
    entityPosition:
      entityColumn && !isCounted ? opened.columns.require([entityColumn], ' Check "entityColumn".') : undefined,
    file: isCounted
      ? source
      : await narrowRows(countColumn ? source.withCountColumn(countColumn) : source, where, settings),
    used: {
      countColumn: countColumn ?? (previous?.countColumns?.length ? '' : undefined),
      entityColumn: entityColumn ?? (previous?.entityColumn ? '' : undefined),
      where: where.length > 0 || previous?.where?.length ? where : undefined,
    },
    kept: {
      unit: countsPeople ? 'PEOPLE' : undefined,
      entityColumn: entityColumn ?? (append ? previous?.entityColumn : undefined),
      where: append ? (options.where ?? previous?.where) : where.length > 0 ? where : undefined,
    },
    warnings: [...warnings, ...unitWarnings(entityColumn, options, previous)],
  };
}
