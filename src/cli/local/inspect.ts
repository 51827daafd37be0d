import type { TableChoice } from '../../ingest/databases/remote-table.js';
import { importLimitsFrom } from '../../ingest/limits.js';
import { previewFile } from '../../ingest/preview.js';
import { importOptionsOf } from '../flags/import-options.js';
import type { ReadFlags } from '../flags/import-flags.js';
import type { OutputFlags } from '../flags/table.js';
import { printResult } from '../output/print.js';
import { previewLines, printWarnings, publicName, titleOf } from '../views/file.js';
import { databaseAmong, withTable } from './table-source.js';

export async function inspect(files: readonly string[], flags: ReadFlags & OutputFlags & TableChoice): Promise<void> {
  const file = publicName(files.join(' '));
  const options = await importOptionsOf(flags);
  const limits = importLimitsFrom(process.env);
  const url = databaseAmong(files, flags);
  const { table, query } = flags;
  const preview = url
    ? await (
        await import('../../ingest/databases/preview-remotely.js')
      ).previewRemotely(url, { ...options, table, query }, { limits })
    : await withTable(files, (source) => previewFile(source, options, { limits }));
  printWarnings(preview.warnings);
  const { checkboxes, suggestion, ...released } = preview;
  await printResult(flags, { file, ...released, checkboxes, suggestion }, () => previewLines(titleOf(file), preview));
}
