import { previewFile, previewOf, studyFile } from '../preview.js';
import type { ImportLimits, ImportOptions, Preview } from '../types.js';
import { surveyColumns } from './columns-to-count.js';
import { applyFilters, headerOf, parseDatabaseOptions, readWhole } from './count-remotely.js';
import { accountOf } from './counted-file.js';
import { withRemoteTable, type TableChoice } from './remote-table.js';

/** Says what the columns of a table or a query hold. The engine tallies each, so its rows stay there. */
export async function previewRemotely(
  url: string,
  { table: name, query, ...given }: ImportOptions & TableChoice,
  { limits }: { limits: ImportLimits },
): Promise<Preview> {
  const options = parseDatabaseOptions(given);
  return withRemoteTable(url, { table: name, query }, async (table) => {
    const database = { engine: table.engine, table: name };
    if (options.countColumn)
      return previewFile(
        await readWhole(table, limits),
        { ...options, header: true, headerRows: 1, database },
        { limits },
      );
    const header = await headerOf(table, options, limits);
    const { entityColumn, missingValues = [], where = [] } = options;
    const entityPosition = entityColumn ? header.columns.require([entityColumn], ' Check "entityColumn".') : undefined;
    const warnings: string[] = [];
    const unfiltered = { table, header, missingValues, conditions: [], warnings };
    const { conditions, read } = await applyFilters(unfiltered, where, false);
    let rowCount = 0;
    await table.select({ keys: [], aggregates: ['count(*)'], conditions }, ([count]) => (rowCount = Number(count)));
    const columns = await surveyColumns({ ...unfiltered, conditions }, [...table.columns.keys()]);
    const surveyed = { ...accountOf(database, read ?? rowCount, rowCount), warnings, rowCount, columns };
    return previewOf(header, await studyFile({ file: header, entityPosition }, options, surveyed));
  });
}
