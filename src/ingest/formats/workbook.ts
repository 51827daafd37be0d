import { isDate } from 'node:util/types';
import { unzipSync, zipSync, type Unzipped } from 'fflate';
import readXlsxFile from 'read-excel-file/node';
import { badInput, LacunaError, limitExceeded } from '../../coverage/errors.js';
import { formatCount } from '../../coverage/wording.js';
import { checkLimit } from '../limits.js';
import type { ByteSource } from '../source.js';
import { asBuffer } from '../text/chunks.js';
import type { ImportLimits } from '../types.js';
import { clean, requireStorable } from '../values/spelling.js';
import { reasonOf } from '../wording.js';
import type { Cell } from './table.js';
import { cellOf } from './typed-cell.js';

/** A workbook is held whole in memory, whatever the limits allow of formats that stream. */
const MOST_BYTES = 500_000_000;
const MOST_CELLS = 50_000_000;

const WORKBOOK_PART = 'xl/workbook.xml';
const NEEDED_PART = /^xl\/(?!drawings|charts\/|pivot|calcChain|externalLinks|theme|comments).*\.xml(\.rels)?$/;

export interface Sheet {
  readonly name: string;
  readonly hidden: boolean;
  /** The addresses of the cells that hold an error such as #DIV/0!. They are read as empty. */
  readonly errorCells: readonly string[];
  /** Those of the formulas that were saved without a result. They are read as empty too. */
  readonly uncalculatedCells: readonly string[];
  /** From the first row of the sheet on, all equally long. */
  readonly rows: readonly (readonly Cell[])[];
}

function checkHeld(amount: number, most: number, unit: string): void {
  if (amount > most)
    throw limitExceeded(
      `The workbook has more than ${formatCount(most)} ${unit}. Save the sheet as CSV, which has no such limit.`,
    );
}

/** No part is unpacked past the size that it states, so a false size gains nothing. */
function unpack(archive: Uint8Array, limits: ImportLimits): Unzipped {
  let size = 0;
  const parts = unzipSync(archive, {
    filter({ name, originalSize }) {
      if (!NEEDED_PART.test(name)) return false;
      checkLimit(limits, 'maxDecompressedBytes', (size += originalSize), 'The file has');
      checkHeld(size, MOST_BYTES, 'bytes once decompressed');
      return true;
    },
  });
  if (parts[WORKBOOK_PART]) return parts;
  throw badInput('The file is a zip archive, but no xlsx workbook. Unpack it, or save the table as xlsx or CSV.');
}

const markupOf = (part: Uint8Array | undefined): string => (part ? asBuffer(part).toString('latin1') : '');
const tagsOf = (markup: string, name: string): string[] =>
  markup.match(new RegExp(`<(?:\\w+:)?${name}\\s(?:[^<>"]|"[^"<]*")*>`, 'g')) ?? [];
const attributeOf = (tag: string, name: string): string =>
  new RegExp(`[\\s:]${name}=["']([^"']*)`).exec(tag)?.[1] ?? '';
const columnNumberOf = (letters: string): number =>
  [...letters].reduce((number, letter) => number * 26 + letter.charCodeAt(0) - 64, 0);

/** The parser fills the rectangle out to the farthest cell, which one stray cell can make vast. */
function areaOf(markup: string): number {
  let [rows, letters] = [0, 'A'];
  for (const [, column, row] of markup.matchAll(/\sr=["']([A-Z]*)(\d+)["'][^<>]*(?<!\/)>/g)) {
    rows = Math.max(rows, Number(row));
    if (column.length > letters.length || (column.length === letters.length && column > letters)) letters = column;
  }
  return rows * columnNumberOf(letters);
}

const FORMULA_WITHOUT_VALUE =
  /<(?:\w+:)?c(\s[^<>]*)>\s*<(?:\w+:)?f\b[^<>]*(?:\/>|>[^<]*<\/(?:\w+:)?f>)\s*(?:<(?:\w+:)?v\s*(?:\/>|><\/(?:\w+:)?v>)\s*)?<\/(?:\w+:)?c>/g;

/** A formula whose result is the empty text has no value either, but it has the type of text. */
function uncalculatedIn(markup: string): string[] {
  if (!/[<:]f[\s>]/.test(markup)) return [];
  return [...markup.matchAll(FORMULA_WITHOUT_VALUE)].flatMap(([, tag]) =>
    attributeOf(tag, 't') === 'str' ? [] : [attributeOf(tag, 'r')],
  );
}

/** What the parser leaves out, for each sheet in order. */
function outlinesOf(parts: Unzipped): (Omit<Sheet, 'name' | 'rows'> & { merges: string[] })[] {
  const links = tagsOf(markupOf(parts['xl/_rels/workbook.xml.rels']), 'Relationship');
  let cells = 0;
  return tagsOf(markupOf(parts[WORKBOOK_PART]), 'sheet').map((tag) => {
    const target = attributeOf(
      links.find((link) => attributeOf(link, 'Id') === attributeOf(tag, 'id')) ?? '',
      'Target',
    );
    const markup = markupOf(parts[target.startsWith('/') ? target.slice(1) : `xl/${target}`]);
    checkHeld((cells += areaOf(markup)), MOST_CELLS, 'cells, counting the empty ones up to the farthest');
    return {
      hidden: /hidden/i.test(attributeOf(tag, 'state')),
      errorCells: /\st=["']e["']/.test(markup)
        ? tagsOf(markup, 'c').flatMap((cell) => (attributeOf(cell, 't') === 'e' ? [attributeOf(cell, 'r')] : []))
        : [],
      uncalculatedCells: uncalculatedIn(markup),
      merges: tagsOf(markup, 'mergeCell').map((merge) => attributeOf(merge, 'ref')),
    };
  });
}

/** A cell merged down a column is seen on every one of its rows, but stored on the first alone. */
function fillMerged(rows: Cell[][], range: string): void {
  const [, letters, top, bottom] = /^([A-Z]+)(\d+):\1(\d+)$/.exec(range) ?? [];
  if (!letters) return;
  const column = columnNumberOf(letters) - 1;
  const cell = rows[Number(top) - 1]?.[column];
  if (cell !== undefined) for (const row of rows.slice(Number(top), Number(bottom))) row[column] = cell;
}

/** Excel shows 15 digits and whole seconds. What lies beyond is noise from its binary fractions. */
function sheetCellOf(value: unknown): Cell {
  if (typeof value === 'number' && !Number.isInteger(value)) return cellOf(Number(value.toPrecision(15)));
  if (!isDate(value)) return cellOf(value);
  return String(cellOf(new Date(Math.round(value.getTime() / 1000) * 1000))).replace(/^1899-12-30 /, '');
}

export async function readWorkbook(source: ByteSource, limits: ImportLimits): Promise<Sheet[]> {
  checkHeld(source.size, MOST_BYTES, 'bytes');
  const archive = await source.read(0, source.size);
  try {
    const parts = unpack(archive, limits);
    const outlines = outlinesOf(parts);
    // The parser gets only the parts that were measured.
    const sheets = await readXlsxFile(asBuffer(zipSync(parts, { level: 0 })), { trim: false });
    return sheets.map(({ sheet, data = [] }, at) => {
      const rows = data.map((row) => row.map(sheetCellOf));
      const { hidden = false, errorCells = [], uncalculatedCells = [], merges = [] } = outlines.at(at) ?? {};
      for (const range of merges) fillMerged(rows, range);
      return { name: requireStorable(clean(sheet), 'The list of sheets'), hidden, errorCells, uncalculatedCells, rows };
    });
  } catch (error) {
    if (error instanceof LacunaError) throw error;
    throw badInput(
      `The workbook is damaged or cut short (${reasonOf(error)}). Save it again, or save the sheet as CSV.`,
    );
  }
}
