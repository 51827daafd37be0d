import { detach } from '../../values/spelling.js';
import type { Cell, FileRequest, Table } from '../table.js';
import type { ZipEntry } from '../zip.js';
import { daysOfIso, plainCell, showFor, type Show } from './number-formats.js';
import { openWorkbook } from './open-workbook.js';
import { addressOf, checkWorkbookSize, damaged, SheetCells, type Place } from './sheet.js';
import { readOutline, readStrings, readStyles, TextGatherer, unescaped, type Outline } from './xlsx-parts.js';
import { isTrue, readXml, type Attributes, type XmlHandlers } from './xml.js';

interface Book extends Outline {
  readonly texts: readonly string[];
  readonly shows: readonly Show[];
  readonly showMoment: Show;
}

const UNREAD_PART = /\/(drawings|charts|media|embeddings|pivot\w+|externalLinks|theme)\/|calcChain|\.bin$/;

/** Of an address such as B7. */
function placeOf(address: string): Place {
  let [column, at] = [0, 0];
  for (; address.charCodeAt(at) >= 65; at++) column = column * 26 + (address.charCodeAt(at) & 31);
  return [parseInt(address.slice(at), 10) - 1, column - 1];
}

class SheetReader implements XmlHandlers {
  readonly cells = new SheetCells();
  private readonly gatherer = new TextGatherer();
  /** A row or a cell without an address follows the one before it. */
  private row = -1;
  private column = -1;
  private type = 'n';
  private style = 0;
  private isFormula = false;
  private isInData = false;
  /** The formulas whose stored result is 0, and the columns in which some formula has another. */
  private readonly zeros: Place[] = [];
  private readonly calculatedColumns = new Set<number>();
  private readonly merges: [top: Place, bottom: number][] = [];

  constructor(
    private readonly book: Book,
    private readonly enoughRows: number,
  ) {}

  isDone(): boolean {
    return this.cells.height > this.enoughRows;
  }

  open(name: string, attribute: Attributes): void {
    if (name === 'c') {
      const address = attribute('r');
      if (address) [this.row, this.column] = placeOf(address);
      else this.column++;
      this.type = attribute('t') ?? 'n';
      this.style = Number(attribute('s') ?? 0);
      this.isFormula = false;
      this.gatherer.take();
    } else if (name === 'row') {
      this.row = Number(attribute('r') ?? this.row + 2) - 1;
      this.column = -1;
    } else if (name === 'f') this.isFormula = true;
    else if (name === 'sheetData') this.isInData = true;
    else if (name === 'mergeCell') {
      const [top, bottom] = (attribute('ref') ?? '').split(':').map(placeOf);
      if (top[1] === bottom?.[1]) this.merges.push([top, bottom[0]]);
    }
    this.gatherer.open(name);
  }

  text(text: string): void {
    this.gatherer.text(text);
  }

  close(name: string): void {
    this.gatherer.close(name);
    if (name === 'sheetData') this.isInData = false;
    if (name === 'c' && this.isInData) this.cells.put(this.row, this.column, this.cellOf(this.gatherer.take()));
  }

  /** A writer that cannot calculate stores 0 for every formula, unless its user gave the results. */
  finish(): SheetCells {
    const { cells, book } = this;
    for (const place of this.zeros) {
      if (this.calculatedColumns.has(place[1])) cells.put(...place, 0);
      else {
        cells.uncalculated.push(place);
        cells.corrections.add('a formula that was never calculated is missing, not 0');
      }
    }
    for (const [top, bottom] of this.merges) cells.mergeDown(top, bottom);
    if (isTrue(book.date1904) && book.date1904 !== '1')
      cells.corrections.add('dates count from 1904, as the workbook says');
    return cells;
  }

  private cellOf(value: string): Cell {
    const { book, cells, type } = this;
    if (this.isFormula && !this.hasResult(value)) return '';
    if (type === 'e') cells.errors.push([this.row, this.column]);
    if (type === 'e' || value === '') return '';
    if (type === 's') return book.texts[Number(value)] ?? this.refuse('refers to no text');
    if (type === 'str' || type === 'inlineStr') return detach(unescaped(value));
    if (type === 'b') {
      if (value === 'true') cells.corrections.add('a truth value may be spelt "true"');
      return String(isTrue(value));
    }
    const show = book.shows[this.style] ?? plainCell;
    if (type === 'd') {
      cells.corrections.add('ISO dates and times no longer depend on the time zone');
      const days = daysOfIso(value.trim(), book.epoch);
      return Number.isNaN(days)
        ? detach(value)
        : (show === plainCell ? book.showMoment : show)(days, cells.corrections);
    }
    if (value.trim() === '') return '';
    // Some writers leave out the type of a text.
    return Number.isNaN(Number(value))
      ? value === 'NaN'
        ? ''
        : detach(value)
      : show(Number(value), cells.corrections);
  }

  /** A formula whose result is the empty text has no value either, but it has the type of text. */
  private hasResult(value: string): boolean {
    const place = [this.row, this.column] as const;
    if (value === '' && this.type !== 'str' && this.type !== 'e') this.cells.uncalculated.push(place);
    else if (value === '0' && this.type === 'n' && this.book.awaitsCalculation) this.zeros.push(place);
    else {
      this.calculatedColumns.add(this.column);
      return true;
    }
    return false;
  }

  private refuse(fault: string): never {
    throw damaged(`cell ${addressOf([this.row, this.column])} ${fault}`);
  }
}

export async function openXlsx(entries: readonly ZipEntry[], request: FileRequest): Promise<Table> {
  const parts = entries.filter(({ name }) => !UNREAD_PART.test(name));
  checkWorkbookSize(parts, request);
  const outline = await readOutline(parts);
  const book: Book = {
    ...outline,
    texts: await readStrings(outline),
    shows: await readStyles(outline),
    showMoment: await showFor('yyyy-mm-dd h:mm:ss', outline.epoch),
  };
  const sheets = outline.sheets.map(({ name, hidden, part }) => ({
    name,
    hidden,
    async read(enoughRows = Infinity) {
      const reader = new SheetReader(book, enoughRows);
      await readXml(part, reader);
      return reader.finish();
    },
  }));
  return openWorkbook('XLSX', sheets, request);
}
