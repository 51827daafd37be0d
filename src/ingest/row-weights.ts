import { badInput } from '../coverage/errors.js';
import { countOf, formatCount } from '../coverage/wording.js';
import { textOf, type Cell } from './formats/table.js';
import type { OpenFile } from './open-file.js';
import { CellMemo } from './values/cell-memo.js';
import type { NumberReader } from './values/numbers.js';
import { valueKey } from './values/spelling.js';
import { listOf, quote } from './wording.js';

export interface WeightRules {
  /** Whether a line may stand for part of a row, as survey weights and percentages do. */
  readonly fractional?: boolean;
  /** The import's. One that could be a count is taken as that count. */
  readonly missingValues?: readonly string[];
  readonly countMissingValues?: readonly string[];
}

const UNKNOWN = Infinity;
const UNKNOWN_SHOWN = 5;
/** A fraction too small for a float to keep, as in 3.00000000000000000001. */
const HIDDEN_FRACTION = /\.\d{8,}[1-9]0*$/;

/** Reads how many rows each line stands for. */
export class RowWeights {
  private readonly memo = new CellMemo((cell, line) => this.read(cell, line));
  private readonly missingKeys: ReadonlySet<string>;
  private readonly ownMissingKeys: ReadonlySet<string>;
  private readonly unknown = { count: 0, first: [] as { cells: readonly Cell[]; line: number }[] };

  constructor(
    readonly position: number,
    readonly numbers: NumberReader,
    private readonly rules: WeightRules = {},
  ) {
    this.missingKeys = new Set(rules.missingValues?.map(valueKey));
    this.ownMissingKeys = new Set(rules.countMissingValues?.map((text) => valueKey(text === '(missing)' ? '' : text)));
  }

  of(cells: readonly Cell[], line: number): number {
    const weight = this.memo.get(cells[this.position], line);
    if (weight !== UNKNOWN) return weight;
    if (this.unknown.count++ < UNKNOWN_SHOWN) this.unknown.first.push({ cells: [...cells], line });
    return 0;
  }

  /** Undefined for a cell that is no weight, or that is a code for an unknown one. */
  weightIn(cell: Cell, line: number): number | undefined {
    const text = textOf(cell);
    if (this.ownMissingKeys.size > 0 && this.ownMissingKeys.has(valueKey(text))) return undefined;
    const { fractional } = this.rules;
    const weight = this.numbers.read(
      typeof cell === 'number' ? cell : fractional ? text.replace(/ ?%$/, '') : text,
      line,
    );
    const isFit = fractional ? Number.isFinite(weight) : Number.isSafeInteger(weight) && !HIDDEN_FRACTION.test(text);
    return isFit && weight >= 0 ? weight + 0 : undefined;
  }

  private read(cell: Cell, line: number): number {
    const weight = this.weightIn(cell, line);
    if (weight !== undefined) return weight;
    const text = textOf(cell);
    if (this.missingKeys.has(valueKey(text)) || this.ownMissingKeys.has(valueKey(text))) return UNKNOWN;
    const { name, placeOf } = this.numbers.column;
    const ifUnknown = `If it is not known, name ${quote(text || '(missing)')} in "countMissingValues".`;
    if (this.rules.fractional) {
      const problem = /^[-−][\d.,]/.test(text)
        ? 'A weight cannot be negative.'
        : 'A weight must be a number or a percentage.';
      throw badInput(
        `${placeOf(line)} has ${quote(text)} in the weight column ${quote(name)}. ${problem} ${ifUnknown}`,
      );
    }
    throw badInput(
      `${placeOf(line)} has ${quote(text)} in the count column ${quote(name)}. ` +
        `A count must be a whole number from 0 to ${formatCount(Number.MAX_SAFE_INTEGER)}. ` +
        `${ifUnknown} If each line is one row, set "countColumn" to "".`,
    );
  }

  /** A line is described by its cells at `positions`. */
  warnings(positions: readonly number[] = []): string[] {
    const { count, first } = this.unknown;
    if (count === 0) return [];
    const described = first.map(({ cells, line }) => {
      const place = this.numbers.column.placeOf(line).toLowerCase();
      return positions.length > 0
        ? `${listOf(positions, (at) => quote(textOf(cells[at])).slice(1, -1))} (${place})`
        : place;
    });
    const more = count > first.length ? ` and ${countOf(count - first.length, 'more line')}` : '';
    return [
      `The ${this.rules.fractional ? 'weight' : 'count'} of ${described.join('; ')}${more} is unknown, and was taken as 0. ` +
        'Such a group may be larger than it seems.',
    ];
  }
}

/** Undefined where each line is one row. */
export function weightsOf(file: OpenFile, { missingValues, fractional }: WeightRules): RowWeights | undefined {
  const rules = { missingValues, fractional, countMissingValues: file.request.options.countMissingValues };
  const position = file.countPosition;
  if (position === undefined || !fractional) return file.newWeights(rules);
  return new RowWeights(
    position,
    file.newNumberReader(position, () => true),
    rules,
  );
}

export function checkRowCount(rowCount: number): void {
  if (rowCount <= Number.MAX_SAFE_INTEGER) return;
  throw badInput(
    `The counts add up to more than ${formatCount(Number.MAX_SAFE_INTEGER)}, past which they are not exact. Check "countColumn".`,
  );
}
