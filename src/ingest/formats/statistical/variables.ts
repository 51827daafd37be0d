import { countOf } from '../../../coverage/wording.js';
import type { OnProgress } from '../../text/chunks.js';
import type { DetectedForm, ImportOptions } from '../../types.js';
import { clean, isStorable, valueKey } from '../../values/spelling.js';
import { listOf, quote } from '../../wording.js';
import { LineLedger, type Cell, type ColumnFacts, type ReadRequest, type Table } from '../table.js';
import { cellOf, dateText } from '../typed-cell.js';
import type { VisitBytes } from './cursor.js';
import type { Strings } from './strings.js';

/** A value as the file stores it. The plain missing number is NaN, and a special one is its text, such as ".a". */
export type Code = number | string;

export type Show = (number: number) => Cell;

export interface Variable {
  readonly name: string;
  readonly label: string;
  readonly isNumeric: boolean;
  readonly valueLabels?: ReadonlyMap<Code, string>;
  readonly isDeclaredMissing?: (code: Code) => boolean;
  /** For a date, a time or a zero-padded number. */
  readonly show?: Show;
  /** Takes the bytes of a row. */
  codeIn(block: Buffer, start: number): Code;
}

/** The table in a file of SPSS, Stata or SAS. */
export interface DataSet {
  readonly form: Pick<DetectedForm, 'format' | 'sheet' | 'sheets'>;
  readonly variables: readonly Variable[];
  readonly strings: Strings;
  readonly warnings?: readonly string[];
  read(visit: VisitBytes, used: readonly Variable[], onProgress?: OnProgress): Promise<void>;
}

/** For a count of `unit` milliseconds since `epoch`. */
export function showMoment(epoch: number, unit: number): Show {
  return (count) => dateText(new Date(epoch + Math.round(count * unit))) || count;
}

export function showDay(epoch: number, perDay = 1): Show {
  const show = showMoment(epoch, 86_400_000);
  return (count) => show(Math.floor(count / perDay));
}

export function showPadded(width: number): Show {
  return (number) => (Number.isSafeInteger(number) && number >= 0 ? String(number).padStart(width, '0') : number);
}

/** Stata and SAS have 26 more missing numbers, .a to .z. */
export const isSpecialMissing = (code: Code): boolean => typeof code === 'string';

function shownOf({ show }: Variable, code: Code): Cell {
  return show && typeof code === 'number' && Number.isFinite(code) ? show(code) : cellOf(code);
}

/** The labels of the codes that are values, in the order of the codes. Codes that share a label are kept apart. */
function labelsOf({ valueLabels = new Map(), isDeclaredMissing }: Variable): Map<Code, string> {
  const pairs = [...valueLabels]
    .map(([code, label]): [Code, string] => [code, clean(label)])
    .filter(
      ([code, label]) => label && isStorable(label) && code !== '' && !Number.isNaN(code) && !isDeclaredMissing?.(code),
    )
    .sort(([a], [b]) => (a < b ? -1 : 1));
  const uses = new Map<string, number>();
  for (const [, label] of pairs) uses.set(valueKey(label), (uses.get(valueKey(label)) ?? 0) + 1);
  return new Map(pairs.map(([code, label]) => [code, uses.get(valueKey(label)) === 1 ? label : `${label} (${code})`]));
}

/** Counts the rows that have each of a few codes of a variable, to name them in a warning. */
class Sightings {
  private static readonly MOST_CODES = 100;
  private readonly counts = new Map<Variable, Map<Code, number>>();

  add(variable: Variable, code: Code): void {
    let counts = this.counts.get(variable);
    if (!counts) this.counts.set(variable, (counts = new Map()));
    if (counts.size < Sightings.MOST_CODES || counts.has(code)) counts.set(code, (counts.get(code) ?? 0) + 1);
  }

  /** Gives no warning where there is no code to name. */
  warning(sentence: (codes: string) => string, isWorthNaming = (_code: Code, _label: string) => true): string[] {
    const items = [...this.counts].flatMap(([{ name, valueLabels }, counts]) =>
      [...counts].flatMap(([code, count]) => {
        const label = clean(valueLabels?.get(code) ?? '');
        const named = `${typeof code === 'number' ? code : quote(code)}${label && ` = ${quote(label)}`}`;
        return isWorthNaming(code, label) ? [`${named} in ${quote(name)} (${countOf(count, 'row')})`] : [];
      }),
    );
    return items.length > 0 ? [sentence(listOf(items, String))] : [];
  }
}

export function tableFromDataSet(dataSet: DataSet, { options }: ReadRequest): Table {
  const { variables, strings } = dataSet;
  // Many variables may share one long list of labels, so each is worked out when it is first needed.
  const known = new Map<Variable, Map<Code, string>>();
  const labelsFor = (variable: Variable): Map<Code, string> =>
    known.get(variable) ?? (known.set(variable, labelsOf(variable)).get(variable) as Map<Code, string>);
  const factsOf = (variable: Variable): ColumnFacts => ({
    aliases: variable.label ? [variable.label] : undefined,
    get values() {
      return labelsFor(variable).size > 0 ? [...labelsFor(variable).values()] : undefined;
    },
    get labels() {
      const pairs = [...labelsFor(variable)].map(([code, label]) => [String(code), label] as const);
      return pairs.length > 0 ? new Map(pairs) : undefined;
    },
  });
  const { attributes = [], missingValues = [] } = options as ImportOptions;
  const missingKeys = new Set(
    [...missingValues, ...attributes.flatMap((one) => one.missingValues ?? [])].map(valueKey),
  );
  /** A label such as "90 or older" only repeats its code. */
  const mayBeNoNumber = (code: Code, label: string): boolean =>
    !label.match(/\d+(\.\d+)?/g)?.includes(String(code)) &&
    !missingKeys.has(String(code)) &&
    !missingKeys.has(valueKey(label));
  return {
    columnNames: variables.map(({ name }) => name),
    unit: 'Row',
    facts: variables.map(factsOf),
    async scan(visit, { used = [...variables.keys()], codes = [], onProgress }) {
      const ledger = new LineLedger();
      const [missing, measured] = [new Sightings(), new Sightings()];
      const cells: Cell[] = variables.map(() => '');
      const columns = [...new Set(used)].map((at) => {
        const variable = variables[at];
        return { at, variable, labels: labelsFor(variable), keepsCodes: codes.includes(at) && variable.isNumeric };
      });
      const visitBytes: VisitBytes = (block, start) => {
        for (const { at, variable, labels, keepsCodes } of columns) {
          const code = variable.codeIn(block, start);
          const label = labels.size > 0 ? labels.get(code) : undefined;
          if (code !== '' && variable.isDeclaredMissing?.(code)) {
            missing.add(variable, code);
            cells[at] = '';
          } else if (label !== undefined && keepsCodes) {
            measured.add(variable, code);
            cells[at] = shownOf(variable, code);
          } else cells[at] = label ?? shownOf(variable, code);
        }
        visit(cells, ++ledger.counted);
      };
      await dataSet.read(
        visitBytes,
        columns.map(({ variable }) => variable),
        onProgress,
      );
      const warnings = [
        ...(dataSet.warnings ?? []),
        ...strings.warnings,
        ...missing.warning((list) => `Codes that the file declares missing were read as missing: ${list}.`),
        ...measured.warning(
          (list) =>
            `Codes that have labels were read as numbers: ${list}. If one is no number, name it in "missingValues".`,
          mayBeNoNumber,
        ),
      ];
      const form = { ...dataSet.form, gzip: false, encoding: strings.encoding, header: true };
      return { form, lines: ledger.account(), warnings };
    },
  };
}
