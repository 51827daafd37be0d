import { extentOf, filledOf, isBlank, textOf, type Row } from './table.js';

/** A longer run of such lines is taken for rows. */
export const MOST_FOOTER_LINES = 2000;

/** How notes start: a rule, a footnote's mark, "Source:" in any language, or a remark in brackets. */
const NOTE_MARK =
  /^([-=_*`]{3,}$|[*†‡§©¹²³]+ ?\S*\p{L}{2}|(\(\w{1,2}\)|\[\w{1,2}\]|\d{1,2}[.)/]) \S+ \S+ \S|\p{L}[\p{L} ()]{0,24}(:(\s|$)|：)|\(\S+ .+\)$|copyright\b|(foot)?notes$|sources$)/iu;

const RULE = /^[-=_]{3,}$/;

const firstTextOf = ({ cells }: Row): string => textOf(cells.find((cell) => !isBlank(cell)) ?? '');
const wordsOf = (text: string): number => text.split(/\s+/).length;

/** Whether each cell after the first starts with a space, as the parts of a sentence do. */
const isSpaced = ({ cells }: Row): boolean =>
  cells.slice(1, extentOf(cells)).every((cell) => /^ \S/.test(String(cell)));

/** Tells the notes under a table from its rows, by how they differ from the first of those. */
export class NoteSigns {
  private readonly firstValues: readonly string[];
  private readonly marksAreValues: boolean;
  private readonly rowsAreSpaced: boolean;
  private readonly blanksAreUsual: boolean;
  private readonly valuesAreProse: boolean;
  private readonly mostWords: number;

  constructor(
    body: readonly Row[],
    private readonly width: number,
  ) {
    const full = body.filter((row) => filledOf(row) > 1 && row.cells.length >= width);
    const isPlain = (row: Row): boolean => !NOTE_MARK.test(firstTextOf(row)) && !isSpaced(row);
    // In a short file the notes are among the first rows too.
    const last = full.findLastIndex(isPlain);
    const rows = last < 0 ? full : full.slice(0, last + 1);
    this.firstValues = rows.map(firstTextOf);
    this.marksAreValues = this.firstValues.some((value) => NOTE_MARK.test(value));
    this.rowsAreSpaced = rows.some(({ cells }) => cells.some((cell) => /^ \S/.test(String(cell))));
    this.blanksAreUsual = rows.filter(({ afterBlank }) => afterBlank).length > rows.length / 3;
    this.valuesAreProse = this.firstValues.some((value) => wordsOf(value) > 3 && /[.!?。]$/.test(value));
    this.mostWords = Math.max(0, ...this.firstValues.map(wordsOf));
  }

  /** Whether a footer may start with this row. */
  starts(row: Row): boolean {
    const text = firstTextOf(row);
    const isShort = row.cells.length < this.width;
    const isMarked = NOTE_MARK.test(text) && !this.marksAreValues;
    const standsApart = row.afterBlank === true && !this.blanksAreUsual;
    if (this.valuesAreProse && !isShort && !standsApart && !RULE.test(text)) return false;
    if (!this.isOneText(row)) return isMarked && (isShort || standsApart) && !this.hasNumber(row);
    // A file that was cut short ends with the start of a row.
    if (this.firstValues.some((value) => value.startsWith(text))) return false;
    const words = wordsOf(row.cells.join(' ').trim());
    const isLong = words > Math.max(2, this.mostWords);
    const isOneCell = isShort || filledOf(row) === 1;
    if (isMarked || (standsApart && isOneCell && (isLong || (isShort && /\p{L}/u.test(text))))) return true;
    return isLong && words > 3 && /[.。]$/.test(row.cells.join('').trim());
  }

  /** Whether a row may be one more line of a footer. */
  continues(row: Row): boolean {
    if (this.firstValues.includes(firstTextOf(row))) return false;
    if (this.isOneText(row) || row.cells.length < this.width) return true;
    return !this.hasNumber(row) && NOTE_MARK.test(firstTextOf(row)) && !this.marksAreValues;
  }

  private isOneText(row: Row): boolean {
    return filledOf(row) === 1 || (isSpaced(row) && !this.rowsAreSpaced);
  }

  /** A row such as "Total:,75" is left for the rules on totals. */
  private hasNumber({ cells }: Row): boolean {
    return cells.length >= this.width && cells.slice(1).some((cell) => /^[\d.,]+$/.test(textOf(cell)));
  }
}
