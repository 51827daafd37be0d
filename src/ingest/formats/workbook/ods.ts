import { detach } from '../../values/spelling.js';
import { unreadable } from '../other-formats.js';
import type { Cell, FileRequest, Table } from '../table.js';
import { dateText, durationText } from '../typed-cell.js';
import type { ZipEntry } from '../zip.js';
import { daysOfIso, plainCell } from './number-formats.js';
import { openWorkbook } from './open-workbook.js';
import { checkCellCount, checkWorkbookSize, SheetCells, type Place, type Sheet } from './sheet.js';
import { isTrue, readXml, type Attributes, type XmlHandlers } from './xml.js';

interface OpenCell {
  readonly type?: string;
  readonly value?: string;
  readonly isError: boolean;
  readonly isFormula: boolean;
  readonly repeats: number;
  readonly rowsSpanned: number;
  /** What the sheet shows. */
  readonly paragraphs: string[];
}

/** What lies in these is drawn over the cells, and is no value. */
const OVERLAYS = new Set(['annotation', 'shapes', 'frame', 'custom-shape', 'dde-links', 'tracked-changes']);
const LONGEST_SPACE = 100;

const countOf = (text: string | undefined): number => Math.max(1, parseInt(text ?? '', 10) || 1);

function dateCell(value: string, shown: string): Cell {
  const moment = dateText(new Date(Math.round(daysOfIso(value, 0) * 86_400) * 1000)) || value;
  if (shown === '') return moment;
  const [date] = shown.split(/\d+:\d/);
  // A month or a time alone is all that its reader sees.
  if ((date.match(/\d+|\p{L}+/gu)?.length ?? 0) < 3 && !/^\d{6,8}$/.test(shown)) return shown;
  return date === shown ? moment.slice(0, 10) : moment;
}

function timeCell(value: string, shown: string): Cell {
  const seconds = Math.round(daysOfIso(value, 0) * 86_400);
  if (Number.isNaN(seconds)) return shown || value;
  const isClock = seconds >= 0 && seconds < 86_400 && parseInt(shown, 10) % 12 === Math.floor(seconds / 3600) % 12;
  return isClock || shown === '' ? durationText(seconds) : shown;
}

function cellOf({ type, value, paragraphs }: OpenCell): Cell {
  const shown = detach(paragraphs.join('\n'));
  if (value === undefined || (type === 'string' && value === '')) return shown;
  if (type === 'string') return detach(value);
  if (type === 'boolean') return String(isTrue(value));
  if (type === 'date') return dateCell(value, shown);
  if (type === 'time') return timeCell(value, shown);
  const number = Number(value);
  // Zeros in front make a code, where the digits are otherwise those of the number.
  const isPadded = /^\D*0\d/.test(shown) && Number(shown.replace(/[^\d.]/g, '')) === number;
  return isPadded ? shown : plainCell(number);
}

class ContentReader implements XmlHandlers {
  readonly sheets: Sheet[] = [];
  isSpreadsheet = false;
  private readonly hiddenStyles = new Set<string | undefined>();
  private style?: string;
  private cells = new SheetCells();
  private earlierArea = 0;
  private merges: [top: Place, bottom: number][] = [];
  private row = 0;
  private rowRepeats = 1;
  private column = 0;
  private cell?: OpenCell;
  private isInParagraph = false;
  private overlayDepth = 0;

  open(name: string, attribute: Attributes): void {
    if (OVERLAYS.has(name)) this.overlayDepth++;
    if (this.overlayDepth > 0) return;
    if (name === 'table-cell' || name === 'covered-table-cell') this.openCell(attribute);
    else if (name === 'p' && this.cell) this.isInParagraph = this.cell.paragraphs.push('') > 0;
    else if (name === 's') this.text(' '.repeat(Math.min(LONGEST_SPACE, countOf(attribute('c')))));
    else if (name === 'tab' || name === 'line-break') this.text(name === 'tab' ? '\t' : '\n');
    else if (name === 'table-row') [this.column, this.rowRepeats] = [0, countOf(attribute('number-rows-repeated'))];
    else if (name === 'table') this.openSheet(attribute);
    else if (name === 'spreadsheet') this.isSpreadsheet = true;
    else if (name === 'style') this.style = attribute('name');
    else if (name === 'table-properties' && attribute('display') === 'false') this.hiddenStyles.add(this.style);
  }

  text(text: string): void {
    const paragraphs = this.cell?.paragraphs;
    if (paragraphs && this.isInParagraph && this.overlayDepth === 0) paragraphs[paragraphs.length - 1] += text;
  }

  close(name: string): void {
    if (OVERLAYS.has(name)) this.overlayDepth--;
    if (this.overlayDepth > 0) return;
    if (name === 'p') this.isInParagraph = false;
    else if (this.cell && (name === 'table-cell' || name === 'covered-table-cell')) this.closeCell(this.cell);
    else if (name === 'table-row') this.row += this.rowRepeats;
    else if (name === 'table') for (const [top, bottom] of this.merges) this.cells.mergeDown(top, bottom);
  }

  private openSheet(attribute: Attributes): void {
    const cells = new SheetCells();
    this.earlierArea += this.cells.area;
    [this.cells, this.merges, this.row] = [cells, [], 0];
    const hidden = this.hiddenStyles.has(attribute('style-name'));
    this.sheets.push({ name: attribute('name') ?? '', hidden, read: () => cells });
  }

  private openCell(attribute: Attributes): void {
    const type = attribute('office:value-type') ?? attribute('value-type');
    this.cell = {
      type,
      value: type && attribute(/^(string|boolean|date|time)$/.test(type) ? `${type}-value` : 'value'),
      isError: attribute('calcext:value-type') === 'error',
      isFormula: attribute('formula') !== undefined,
      repeats: countOf(attribute('number-columns-repeated')),
      rowsSpanned: countOf(attribute('number-columns-spanned')) > 1 ? 1 : countOf(attribute('number-rows-spanned')),
      paragraphs: [],
    };
  }

  private closeCell(open: OpenCell): void {
    const { cells, row, column, rowRepeats } = this;
    const cell = open.isError ? '' : cellOf(open);
    this.cell = undefined;
    this.column += open.repeats;
    if (open.isError) cells.errors.push([row, column]);
    else if (open.isFormula && !open.type && open.paragraphs.length === 0) cells.uncalculated.push([row, column]);
    if (cell === '') return;
    // A few bytes can repeat a cell over the whole sheet.
    checkCellCount(this.earlierArea + Math.max(cells.area, (row + rowRepeats) * this.column));
    for (let down = 0; down < rowRepeats; down++) {
      for (let across = column; across < this.column; across++) cells.put(row + down, across, cell);
    }
    if (open.rowsSpanned > 1) this.merges.push([[row, column], row + open.rowsSpanned - 1]);
  }
}

export async function openOds(entries: readonly ZipEntry[], request: FileRequest): Promise<Table> {
  const parts = entries.filter(({ name }) => name === 'content.xml' || name === 'META-INF/manifest.xml');
  checkWorkbookSize(parts, request);
  const [content, manifest] = parts.sort((part) => (part.name === 'content.xml' ? -1 : 1));
  const refuseEncrypted = (name: string): void => {
    if (name === 'encryption-data') throw unreadable('a workbook with a password', 'Save it without one.');
  };
  if (manifest) await readXml(manifest, { open: refuseEncrypted });
  const reader = new ContentReader();
  await readXml(content, reader);
  if (!reader.isSpreadsheet) throw unreadable('a document, and no workbook', 'Copy the table into a workbook.');
  return openWorkbook('ODS', reader.sheets, request);
}
