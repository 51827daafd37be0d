import { rowCountOf, tableFromCodes } from '../../coverage/count-table.js';
import { badInput, LacunaError } from '../../coverage/errors.js';
import { countOf, formatCount, listOf, unitsOf } from '../../coverage/wording.js';
import { contentHashOf } from '../../ingest/content-hash.js';
import { importTable } from '../../ingest/import-table.js';
import { importLimitsFrom } from '../../ingest/limits.js';
import type { ByteSource } from '../../ingest/source.js';
import type { ImportResult, ReadOptions, VersionData } from '../../ingest/types.js';
import { type ReportedVersion, unitOf } from '../content.js';
import { VerificationFailure } from '../signing/envelope.js';

const OLD_READER = 'Lacuna 0.1.0';

const wasReadByOldReader = ({ files }: ReportedVersion): boolean => files.some(({ unusedColumns }) => !unusedColumns);

async function readAgain(
  version: ReportedVersion,
  sources: readonly ByteSource[],
  more?: ReadOptions,
): Promise<ImportResult[]> {
  const { files, attributes, definitions } = version;
  const domains = attributes.map(({ name, values }) => ({ name, values }));
  const results: ImportResult[] = [];
  let data: VersionData = { definitions, missingValues: [], table: tableFromCodes(domains, []) };
  for (const [at, source] of sources.entries()) {
    const options = { ...more, ...files[at].options, append: at > 0 };
    const previous = {
      ...data,
      // Each file's own options say which of its rows counted, so it inherits none from the file before.
      where: undefined,
      entityColumn: undefined,
      definitions: definitions.map((definition, position) => ({ ...definition, column: files[at].columns[position] })),
    };
    results.push(await importTable(source, options, { previous, limits: importLimitsFrom(process.env) }));
    ({ data } = results[at]);
  }
  return results;
}

/** Today's reader stops where a file is in doubt, and the old one took every line as it stood. */
async function readOldVersion(version: ReportedVersion, sources: readonly ByteSource[]): Promise<ImportResult[]> {
  try {
    return await readAgain(version, sources);
  } catch (error) {
    if (!(error instanceof LacunaError && error.code === 'BAD_USER_INPUT')) throw error;
    return readAgain(version, sources, { totals: 'COUNT', headerRows: 1 }).catch(() => {
      throw badInput(
        `${error.message} ${OLD_READER} read this version's data, and took some files that are now refused rather than misread.`,
      );
    });
  }
}

function mismatchOf(version: ReportedVersion, results: readonly ImportResult[], data: VersionData): string {
  const { number, files, rowCount } = version;
  const corrections = [...new Set(results.flatMap((result) => result.corrections ?? []))];
  return [
    `The data is not that of version ${number}: its content hash differs.`,
    `It has ${unitsOf(rowCountOf(data.table), unitOf(data))}, and the report ${unitsOf(rowCount, unitOf(version))}.`,
    files.length > results.length && `That version came from ${files.length} files: give each, in order.`,
    corrections.length > 0 &&
      wasReadByOldReader(version) &&
      `If this is the original file, a corrected reading is why: ${OLD_READER} misread such files, and now ${listOf(corrections)}. The report has the counts of the older reading. Import the file again, and publish a new report.`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** The same counts in another file will do, so a difference here is told and fails nothing. */
function lineNotes({ files }: ReportedVersion, results: readonly ImportResult[]): string[] {
  if (results.length < files.length) return [];
  return files.flatMap(({ lines, version }, at) => {
    const { read, counted } = results[at].lines;
    if (!lines || (lines.read === read && lines.counted === counted)) return [];
    return `The file for version ${version} gives the same counts from ${formatCount(counted)} of ${countOf(read, 'line')}, where the report says ${formatCount(lines.counted)} of ${formatCount(lines.read)}.`;
  });
}

/** Reads the original files as the report says that they were read. Fails unless they give the report's counts. */
export async function recount(
  version: ReportedVersion,
  sources: readonly ByteSource[],
): Promise<{ data: VersionData; notes: string[] }> {
  if (sources.length !== 1 && sources.length !== version.files.length) {
    throw badInput(
      `Version ${version.number} came from ${countOf(version.files.length, 'import')}. Give the file or folder of each in order, or one file with all of the rows.`,
    );
  }
  const results = await (wasReadByOldReader(version) ? readOldVersion : readAgain)(version, sources);
  const { data } = results[results.length - 1];
  if (contentHashOf(data.table) !== version.contentHash)
    throw new VerificationFailure(mismatchOf(version, results, data));
  return { data, notes: lineNotes(version, results) };
}
