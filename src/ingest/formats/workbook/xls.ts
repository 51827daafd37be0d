import { CFB, read, set_cptable, type CellObject, type WorkBook, type WorkSheet } from '@e965/xlsx';
import * as codePages from '@e965/xlsx/dist/cpexcel.full.mjs';
import type { ByteSource } from '../../source.js';
import { asBuffer } from '../../text/chunks.js';
import { reasonOf } from '../../wording.js';
import { orRefuse } from '../damage.js';
import { unreadable } from '../other-formats.js';
import type { FileRequest, Table } from '../table.js';
import { EPOCH_1900, EPOCH_1904, showFor, type Show } from './number-formats.js';
import { openWorkbook } from './open-workbook.js';
import { checkWorkbookSize, damaged, SheetCells } from './sheet.js';

// Before Excel 97, text was in the code page of its machine.
set_cptable(codePages);

const BEGINNINGS = [0x009, 0x209, 0x409, 0x809];
const END = 0x00a;

/** The records of the workbook, out of the container that all but the oldest are in. */
function recordsOf(bytes: Buffer): Buffer {
  if (bytes[0] !== 0xd0) return bytes;
  const container: unknown = CFB.read(bytes, { type: 'buffer' });
  const find = (name: string): { content?: Uint8Array } | null => CFB.find(container, `/${name}`);
  if (find('EncryptedPackage')) throw new Error('encrypted');
  const content = (find('Workbook') ?? find('Book'))?.content;
  if (content) return Buffer.from(content);
  // A workbook that was cut within its directory looks the same.
  throw unreadable(
    'an old Office file that holds no workbook',
    'Copy the table into a workbook. If it is one, it is damaged or cut short.',
  );
}

/** The parser reads on past a record whose length is wrong, and gives whatever rows it found. */
function checkRecords(records: Buffer): void {
  let depth = 0;
  for (let at = 0; at + 4 <= records.length; at += 4 + records.readUInt16LE(at + 2)) {
    const type = records.readUInt16LE(at);
    if (BEGINNINGS.includes(type)) depth++;
    else if (depth === 0) break;
    else if (type === END) depth--;
  }
  if (depth > 0) throw damaged('a sheet has no end');
}

function parse(bytes: Buffer): WorkBook {
  try {
    checkRecords(recordsOf(bytes));
    return read(bytes, { dense: true, cellNF: true, cellText: false, cellHTML: false, cellFormula: false });
  } catch (error) {
    if (/password|encrypt/i.test(reasonOf(error)))
      throw unreadable('a workbook with a password', 'Save it without one.');
    throw error;
  }
}

async function cellsOf(sheet: WorkSheet | undefined, epoch: number): Promise<SheetCells> {
  if (!sheet) throw damaged('a sheet is missing');
  const cells = new SheetCells();
  const shows = new Map<string, Show>();
  const rows = (sheet['!data'] ?? []) as (CellObject | undefined)[][];
  for (const [row, values = []] of rows.entries()) {
    for (const [column, { t: type, v: value, z } = { t: 'z' } as CellObject] of values.entries()) {
      if (type === 'e') cells.errors.push([row, column]);
      else if (typeof value !== 'number') cells.put(row, column, String(value ?? ''));
      else {
        const format = String(z ?? '');
        const show = shows.get(format) ?? (await showFor(format, epoch));
        shows.set(format, show);
        cells.put(row, column, show(value, cells.corrections));
      }
    }
  }
  for (const { s: top, e: bottom } of sheet['!merges'] ?? []) {
    if (top.c === bottom.c) cells.mergeDown([top.r, top.c], bottom.r);
  }
  // No earlier release read this format.
  cells.corrections.clear();
  return cells;
}

export async function openXls(source: ByteSource, request: FileRequest): Promise<Table> {
  checkWorkbookSize([source], request);
  const bytes = asBuffer(await source.read(0, source.size));
  const { SheetNames, Sheets, Workbook } = await orRefuse(damaged, () => parse(bytes));
  const epoch = Workbook?.WBProps?.date1904 ? EPOCH_1904 : EPOCH_1900;
  const sheets = SheetNames.map((name, at) => ({
    name,
    hidden: Boolean(Workbook?.Sheets?.[at]?.Hidden),
    read: () => cellsOf(Sheets[name], epoch),
  }));
  return openWorkbook('XLS', sheets, request);
}
