import { importLimitsFrom } from '../../ingest/limits.js';
import { previewFile } from '../../ingest/preview.js';
import type { ByteSource } from '../../ingest/source.js';
import type { Preview } from '../../ingest/types.js';
import { withBytes, withFile } from '../../library/sources.js';
import { importOptionsOf } from '../flags/import-options.js';
import { takeStdin } from '../flags/json-file.js';
import type { ReadFlags } from '../flags/import-flags.js';
import type { OutputFlags } from '../flags/table.js';
import { printResult } from '../output/print.js';
import { previewLines, printWarnings, titleOf } from '../views/file.js';

export async function inspect(files: readonly string[], flags: ReadFlags & OutputFlags): Promise<void> {
  const file = files.join(' ');
  const options = await importOptionsOf(flags);
  const limits = importLimitsFrom(process.env);
  const read = (source: ByteSource): Promise<Preview> => previewFile(source, options, { limits });
  const preview = await (file === '-' ? withBytes(takeStdin(), limits, read) : withFile(files, limits, read));
  printWarnings(preview.warnings);
  await printResult(flags, { file, ...preview }, () => previewLines(titleOf(file), preview));
}
