import { badInput } from '../../coverage/errors.js';
import type { Cell } from '../formats/table.js';
import { quote } from '../wording.js';
import { detach } from './spelling.js';

export type DecimalSeparator = '.' | ',';

function numberPattern(decimal: string, thousands: string): RegExp {
  const grouped = `[1-9]\\d{0,2}(?:[${thousands} '’]\\d{3})+|[1-9]\\d?(?:[${thousands}]\\d\\d)+[${thousands}]\\d{3}`;
  return new RegExp(`^[+-]?(?:(?:\\d+|${grouped})(?:[${decimal}]\\d*)?|[${decimal}]\\d+)(?:e[+-]?\\d+)?$`, 'i');
}

const PATTERNS = { '.': numberPattern('.', ','), ',': numberPattern(',', '.') };

/** The number without its thousands separators and with a decimal point, or undefined if it is not written that way. */
export function withDecimalPoint(text: string, separator: DecimalSeparator): string | undefined {
  const ascii = /[^ -~]/.test(text)
    ? text.replace(/[\uff01-\uff5e\s]/g, (wide) => wide.normalize('NFKC')).replace('−', '-')
    : text;
  if (!PATTERNS[separator].test(ascii)) return undefined;
  return separator === '.' ? ascii.replace(/[, '’]/g, '') : ascii.replace(/[. '’]/g, '').replace(',', '.');
}

/** NaN for text that is no number with this decimal separator. */
export function parseNumber(text: string, separator: DecimalSeparator): number {
  return Number(withDecimalPoint(text, separator));
}

/** For a guess at what a column holds: the first way in which the text is a number, or NaN. */
export function parseAnyNumber(text: string, first: DecimalSeparator = '.'): number {
  const number = parseNumber(text, first);
  return Number.isNaN(number) ? parseNumber(text, first === '.' ? ',' : '.') : number;
}

interface Sighting {
  readonly text: string;
  readonly line: number;
}

export interface NumberColumn {
  readonly name: string;
  /** The separator that the user gave, or that an earlier reading of the file proved. */
  readonly separator?: DecimalSeparator;
  /** The separator to take for a cell like 1,234 when no cell of the column tells. Undefined to refuse it. */
  readonly presume: (mark: DecimalSeparator) => DecimalSeparator | undefined;
  /** Whether two readings of one cell would be counted differently. */
  readonly differ: (a: number, b: number) => boolean;
  readonly placeOf: (line: number) => string;
}

/** Reads one column's numbers, and learns its decimal separator from the cells that can be read only one way. */
export class NumberReader {
  private readonly proofs: Partial<Record<DecimalSeparator, Sighting>> = {};
  /** The first cell that can be read both ways, by the mark in it. */
  private readonly doubts = new Map<DecimalSeparator, Sighting>();

  constructor(readonly column: NumberColumn) {}

  /** NaN for text that is no number. */
  read(cell: Cell, line: number): number {
    if (typeof cell === 'number') return cell;
    if (/^-?\d+$/.test(cell)) return Number(cell);
    if (this.column.separator) return parseNumber(cell, this.column.separator);
    const [point, comma] = [parseNumber(cell, '.'), parseNumber(cell, ',')];
    if (Object.is(point, comma)) return point;
    if (Number.isNaN(point) || Number.isNaN(comma)) {
      const separator = Number.isNaN(comma) ? '.' : ',';
      this.proofs[separator] ??= { text: detach(cell), line };
      return separator === '.' ? point : comma;
    }
    const mark = cell.includes(',') ? ',' : '.';
    if (!this.doubts.has(mark) && this.column.differ(point, comma)) this.doubts.set(mark, { text: detach(cell), line });
    return this.guessFor(mark) === '.' ? point : comma;
  }

  /** Where there is nothing to presume, the mark is taken for a thousands separator until `settle` decides. */
  private guessFor(mark: DecimalSeparator): DecimalSeparator {
    return this.column.presume(mark) ?? (mark === '.' ? ',' : '.');
  }

  /** The separator that is given or proved so far. */
  get separator(): DecimalSeparator | undefined {
    return this.column.separator ?? (this.proofs['.'] ? '.' : this.proofs[','] && ',');
  }

  /** Whether `settle` would refuse nothing. */
  get isClear(): boolean {
    if (this.proofs['.'] && this.proofs[',']) return false;
    return !!this.separator || [...this.doubts.keys()].every((mark) => this.column.presume(mark));
  }

  /** After the last cell: the separator to read the file again with, if some cell was read the wrong way. */
  settle(warnings: string[]): DecimalSeparator | undefined {
    const { name, presume, placeOf } = this.column;
    const shown = ({ text, line }: Sighting): string => `${quote(text)} (${placeOf(line).toLowerCase()})`;
    const { '.': point, ',': comma } = this.proofs;
    if (point && comma) {
      throw badInput(
        `Column ${quote(name)} writes numbers in two ways: ${shown(point)} and ${shown(comma)}. ` +
          'Write them all with the same decimal separator.',
      );
    }
    const proved = this.separator;
    if (proved) return [...this.doubts.keys()].some((mark) => this.guessFor(mark) !== proved) ? proved : undefined;
    for (const [mark, doubt] of this.doubts) {
      const readings = `${parseNumber(doubt.text, '.')} or ${parseNumber(doubt.text, ',')}`;
      const presumed = presume(mark);
      if (!presumed) {
        throw badInput(
          `Column ${quote(name)} has ${shown(doubt)}, which can mean ${readings}. Set "decimalSeparator" to "." or ",".`,
        );
      }
      if (presumed !== mark) {
        warnings.push(
          `Column ${quote(name)}: ${shown(doubt)} was read as ${parseNumber(doubt.text, presumed)}. ` +
            `If ${quote(mark)} marks decimals, set "decimalSeparator".`,
        );
      }
    }
    return undefined;
  }
}
