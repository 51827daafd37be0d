import { importLimitsFrom } from '../../ingest/limits.js';
import { previewFile } from '../../ingest/preview.js';
import { importOptionsOf } from '../flags/import-options.js';
import type { ReadFlags } from '../flags/import-flags.js';
import type { OutputFlags } from '../flags/table.js';
import { printResult } from '../output/print.js';
import { previewLines, printWarnings, titleOf } from '../views/file.js';
import { withTable } from './table-source.js';

export async function inspect(files: readonly string[], flags: ReadFlags & OutputFlags): Promise<void> {
  const file = files.join(' ');
  const options = await importOptionsOf(flags);
  const limits = importLimitsFrom(process.env);
  const preview = await withTable(files, (source) => previewFile(source, options, { limits }));
  printWarnings(preview.warnings);
  const { checkboxes, suggestion, ...released } = preview;
  await printResult(flags, { file, ...released, checkboxes, suggestion }, () => previewLines(titleOf(file), preview));
}
