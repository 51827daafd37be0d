import { badInput, LacunaError } from '../../coverage/errors.js';
import type { ByteSource } from '../source.js';
import type { Chunks } from '../text/chunks.js';
import { clean, requireStorable } from '../values/spelling.js';
import { listOf } from '../wording.js';
import { nameOf, othersWarning, requirePart } from './choose-part.js';
import { isCompanion } from './companions.js';
import { hasWantedNames } from './layout.js';
import { unreadable } from './other-formats.js';
import { amended, type FileRequest, type Table } from './table.js';
import { readZip, type ZipEntry } from './zip.js';

type OpenEntry = (chunks: Chunks, request: FileRequest) => Promise<Table>;

/** Among more files than this, none is opened to see whether it has the columns. */
const MOST_TRIED = 20;

/** Formats that are zip archives, each by a part that it has. */
const OTHER_ARCHIVES: [RegExp, string, string][] = [
  [/^xl\/workbook\.bin$/, 'a binary Excel workbook (xlsb)', 'Save it as xlsx.'],
  [/^(word\/document|ppt\/presentation)\.xml$/, 'a Word or PowerPoint document', 'Copy the table into a workbook.'],
  [/^Index\/Document\.iwa$/, 'a Numbers document', 'Export it as xlsx or CSV.'],
];

/** The one file that has the columns asked for, if there is just one. */
async function findByColumns(
  files: readonly ZipEntry[],
  { wanted }: FileRequest,
  open: (file: ZipEntry) => Promise<Table>,
): Promise<ZipEntry | undefined> {
  if (wanted.length === 0 || files.length > MOST_TRIED) return undefined;
  const fitting: ZipEntry[] = [];
  for (const file of files) {
    try {
      if (hasWantedNames((await open(file)).columnNames, wanted)) fitting.push(file);
    } catch (error) {
      // Notes are often no table at all.
      if (!(error instanceof LacunaError && error.code === 'BAD_USER_INPUT')) throw error;
    }
  }
  return fitting.length === 1 ? fitting[0] : undefined;
}

async function openZippedTable(entries: readonly ZipEntry[], request: FileRequest, open: OpenEntry): Promise<Table> {
  const files = entries.filter(
    ({ name, size }) => size > 0 && !name.split('/').some((part) => part !== '.' && isCompanion(part)),
  );
  if (files.length === 0) throw badInput('The zip archive has no table in it. Check the export that wrote it.');
  const { sheet, ...options } = request.options;
  // With one file, "sheet" is left for the workbook that it may be.
  const named = sheet && files.length > 1 ? requirePart(files, sheet, 'zip archive', 'file') : undefined;
  const openOne = (file: ZipEntry): Promise<Table> => {
    request.unpacked.reach(file.size);
    return open(file.chunks, named ? { ...request, options } : request);
  };
  const file = files.length === 1 ? files[0] : (named ?? (await findByColumns(files, request, openOne)));
  if (!file) {
    throw badInput(
      `The zip archive has several files: ${listOf(files, nameOf)}. Set "sheet" to the one to read. ` +
        'If they are shards of one table, unpack them and give their folder.',
    );
  }
  const zipEntry = requireStorable(clean(file.name), 'The zip archive');
  const others = named ? [] : files.filter((other) => other !== file);
  return amended(await openOne(file), (scan) => ({
    ...scan,
    form: { ...scan.form, zipEntry },
    warnings: [...othersWarning('file', file, others), ...scan.warnings],
  }));
}

/** Opens a workbook, or a table that was zipped. */
export async function openArchive(source: ByteSource, request: FileRequest, open: OpenEntry): Promise<Table> {
  const entries = await readZip(source);
  const has = (part: RegExp): boolean => entries.some(({ name }) => part.test(name));
  const other = OTHER_ARCHIVES.find(([part]) => has(part));
  if (other) throw unreadable(other[1], other[2]);
  if (has(/^\/?(xl\/workbook\.xml|_rels\/\.rels)$/i))
    return (await import('./workbook/xlsx.js')).openXlsx(entries, request);
  if (has(/^content\.xml$/)) return (await import('./workbook/ods.js')).openOds(entries, request);
  return openZippedTable(entries, request, open);
}
