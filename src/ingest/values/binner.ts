import { badInput } from '../../coverage/errors.js';
import type { Bins, DateOrder } from '../types.js';
import { quote } from '../wording.js';
import { binOf, isYear } from './bins.js';
import { readDate } from './dates.js';
import { withDecimalPoint, type NumberReader } from './numbers.js';
import { readSpan, type Span } from './spans.js';
import { detach, plainNumber } from './spelling.js';

export interface BinnerSettings {
  /** The attribute's. */
  readonly name: string;
  readonly bins: Bins;
  readonly numbers: NumberReader;
  readonly placeOf: (line: number) => string;
  readonly dateOrder?: DateOrder;
  /** Whether a cell that fits no one bin is left to the caller, and not refused. */
  readonly lenient?: boolean;
}

interface Sighting {
  readonly text: string;
  readonly line: number;
}

/** Whether a decimal is below a cut, by their digits. For one so close that both round to the same float. */
function isBelow(decimal: string, cut: number): boolean {
  const plain = [decimal.replace(/^\+?(-?)0*(?=\d)/, '$1'), String(cut)].map((text) => plainNumber(text)?.split('.'));
  if (!plain[0] || !plain[1]) return false;
  const places = Math.max(plain[0][1]?.length ?? 0, plain[1][1]?.length ?? 0);
  const [a, b] = [plain[0], plain[1]].map(([whole, fraction = '']) => BigInt(whole + fraction.padEnd(places, '0')));
  return a < b;
}

/** Finds the bin of a number, a date, or a cell that stands for a range of them. */
export class Binner {
  private readonly cuts: readonly number[];
  private readonly orderProofs: Partial<Record<DateOrder, Sighting>> = {};
  /** The first date whose bin depends on the order of its day and month. It was read day first. */
  private orderDoubt?: Sighting;
  /** The first cell like "> 89" that was taken to start at 90, which holds only among whole numbers. */
  private takenAsWhole?: Sighting & { readonly cut: number };
  private sawFraction = false;

  constructor(private readonly settings: BinnerSettings) {
    this.cuts = settings.bins.cuts;
  }

  /** Undefined where the bins are of dates, among which a number is a year or a day such as 20240301. */
  ofNumber(number: number, text: string): number | undefined {
    if (this.settings.bins.dates || !Number.isFinite(number)) return undefined;
    this.sawFraction ||= !Number.isInteger(number);
    const bin = binOf(number, this.cuts);
    if (number !== this.cuts[bin - 1] || text.length <= 15) return bin;
    const decimal = withDecimalPoint(text, this.settings.numbers.separator ?? '.');
    return decimal && isBelow(decimal, number) ? bin - 1 : bin;
  }

  /** For a cell that is no plain number, and that the definition does not speak of. */
  ofText(text: string, line: number): number | undefined {
    const { bins, numbers, lenient } = this.settings;
    const hasYears = !!bins.dates || this.cuts.every(isYear);
    const readings = readDate(text);
    if (readings && hasYears) return this.ofDate(readings, { text, line });
    const span = readings ? undefined : readSpan(text, numbers.separator);
    if (span && !bins.dates) return this.ofSpan(span, { text, line });
    if (span && [span.low, span.high].every((end) => !Number.isFinite(end) || (isYear(end) && end % 1 === 0))) {
      // Among dates, a year lasts until the next begins.
      const low = span.above ? span.low + 1 : span.low;
      return this.ofSpan({ low, high: span.open ? span.high : span.high + 1, open: true }, { text, line });
    }
    if (lenient) return undefined;
    if (readings)
      this.refuse({ text, line }, 'whose cuts are no years. Cut it at years or dates, such as 1970 or 1990-07-01.');
    return this.refuse(
      { text, line },
      `which has bins and so needs a ${bins.dates ? 'date with a year of four digits' : 'number'}. ` +
        'Correct the cell, name it in "missingValues", or declare it in the attribute\'s "values".',
    );
  }

  private ofDate({ DMY, MDY }: Partial<Record<DateOrder, Span>>, cell: Sighting): number | undefined {
    const { dateOrder } = this.settings;
    if (dateOrder) {
      const span = dateOrder === 'DMY' ? DMY : MDY;
      return span
        ? this.ofSpan(span, cell)
        : this.refuse(cell, 'which is no date in the order given. Check "dateOrder".');
    }
    if (!DMY || !MDY) this.orderProofs[DMY ? 'DMY' : 'MDY'] ??= { ...cell, text: detach(cell.text) };
    else if (binOf(DMY.low, this.cuts) !== binOf(MDY.low, this.cuts)) this.orderDoubt ??= cell;
    return this.ofSpan((DMY ?? MDY) as Span, cell);
  }

  private ofSpan({ low, high, open, above }: Span, cell: Sighting): number | undefined {
    const { cuts } = this;
    let bin = binOf(low, cuts);
    if (above && Number.isInteger(low) && cuts[bin] === low + 1) this.takenAsWhole ??= { ...cell, cut: cuts[bin++] };
    const straddles = bin < cuts.length && (open ? cuts[bin] < high : cuts[bin] <= high);
    if (!straddles) return bin;
    return this.settings.lenient ? undefined : this.refuseStraddle(cell, this.settings.bins.dates?.[bin] ?? cuts[bin]);
  }

  private refuseStraddle(cell: Sighting, cut: number | string): never {
    this.refuse(
      cell,
      `which lies on both sides of the cut at ${cut}. Move that cut, or declare the text in the attribute's "values".`,
    );
  }

  private refuse({ text, line }: Sighting, problem: string): never {
    throw badInput(`${this.settings.placeOf(line)} has ${quote(text)} in ${quote(this.settings.name)}, ${problem}`);
  }

  /** After the last cell: the order to read the dates again with, if some were read the wrong way. */
  settle(): DateOrder | undefined {
    if (this.takenAsWhole && this.sawFraction) this.refuseStraddle(this.takenAsWhole, this.takenAsWhole.cut);
    const { DMY, MDY } = this.orderProofs;
    if (!this.orderDoubt || (DMY && !MDY)) return undefined;
    if (MDY && !DMY) return 'MDY';
    const remedy =
      DMY && MDY
        ? `The column has both ${quote(DMY.text)} and ${quote(MDY.text)}: write all its dates one way.`
        : 'Set "dateOrder".';
    return this.refuse(this.orderDoubt, `which may have its day or its month first. ${remedy}`);
  }
}
