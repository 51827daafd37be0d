import { limitExceeded } from '../coverage/errors.js';
import { MISSING } from '../coverage/pattern.js';
import { countOf, formatCount } from '../coverage/wording.js';
import type { CombinationCounter } from './combination-counter.js';
import { textOf, type Cell } from './formats/table.js';
import type { AttributeCoder } from './values/attribute-coder.js';
import { detach, plainNumber } from './values/spelling.js';
import { listOf, quote, sizeOf } from './wording.js';

/** A Map holds no more. */
const MOST_PEOPLE = 2 ** 24;
const FIRST_CAPACITY = 256;

/** 99 may mean missing in the answers, and still be someone's number. */
export function missingIdentifiers(missingValues: readonly string[]): string[] {
  return ['', MISSING, ...missingValues.filter((text) => !plainNumber(text))];
}

interface MergeAccount {
  readonly column: string;
  /** Those whose rows conflict, in all and in each attribute. */
  readonly people: number;
  readonly conflicts: readonly { readonly name: string; readonly people: number }[];
  /** Says which value they count under. */
  readonly rule: string;
  /** The rows without an identifier. */
  readonly nameless: number;
}

/** They give numbers, never an identifier, since a version keeps its warnings. */
export function entityWarnings({ column, people, conflicts, rule, nameless }: MergeAccount): string[] {
  const warnings: string[] = [];
  if (people > 0) {
    const attributes = conflicts.filter((one) => one.people > 0);
    warnings.push(
      `${sizeOf(people, 'PEOPLE')} ${people === 1 ? 'has' : 'have'} rows whose values conflict, in ` +
        `${listOf(attributes, (one) => `${quote(one.name)} (${formatCount(one.people)})`)}. ${rule}`,
    );
  }
  if (nameless > 0) {
    warnings.push(
      `${quote(column)} is missing in ${countOf(nameless, 'row')}, and each was counted as one more person. ` +
        'To leave them out, set "where".',
    );
  }
  return warnings;
}

/** Merges the rows of each person into one combination. The identifiers live only as long as this does. */
export class Entities {
  private readonly numbers = new Map<string, number>();
  /** The person of each row without an identifier, in the order of the rows. */
  private readonly nameless: number[] = [];
  private size = 0;
  private codes: Uint32Array;
  /** Beside each code: whether another row of that person had another value. */
  private conflicts: Uint8Array;
  private readonly missing: ReadonlySet<string>;

  constructor(
    private readonly columnNames: readonly string[],
    private readonly position: number,
    private readonly coders: readonly AttributeCoder[],
    missingValues: readonly string[],
  ) {
    this.codes = new Uint32Array(FIRST_CAPACITY * coders.length);
    this.conflicts = new Uint8Array(this.codes.length);
    this.missing = new Set(missingIdentifiers(missingValues));
  }

  /** Letter case tells identifiers apart, but 7.0, as a column with gaps is often written, is 7. */
  private identifierOf(cells: readonly Cell[]): string | undefined {
    const text = textOf(cells[this.position]);
    return this.missing.has(text) ? undefined : text.endsWith('.0') && /^\d+\.0$/.test(text) ? text.slice(0, -2) : text;
  }

  add(cells: readonly Cell[], combination: Uint32Array): void {
    const identifier = this.identifierOf(cells);
    const known = identifier === undefined ? undefined : this.numbers.get(identifier);
    if (known !== undefined) return this.merge(known * combination.length, combination);
    if (this.size === MOST_PEOPLE) {
      throw limitExceeded(
        `The file has more than ${sizeOf(MOST_PEOPLE, 'PEOPLE')}. Count them with GROUP BY and import that with "countColumn".`,
      );
    }
    if ((this.size + 1) * combination.length > this.codes.length) this.grow();
    this.codes.set(combination, this.size * combination.length);
    if (identifier === undefined) this.nameless.push(this.size++);
    else this.numbers.set(detach(identifier), this.size++);
  }

  private grow(): void {
    const { codes, conflicts } = this;
    this.codes = new Uint32Array(2 * codes.length);
    this.codes.set(codes);
    this.conflicts = new Uint8Array(2 * codes.length);
    this.conflicts.set(conflicts);
  }

  private merge(start: number, combination: Uint32Array): void {
    for (let at = 0; at < combination.length; at++) {
      if (this.codes[start + at] === combination[at]) continue;
      const { spellings, vocabulary, plan } = this.coders[at];
      const [first, next] = [spellings[this.codes[start + at]], spellings[combination[at]]];
      if (next.value === vocabulary.missing) continue;
      if (first.value === vocabulary.missing || (plan.definition.option && next.value === 'yes')) {
        this.codes[start + at] = combination[at];
      } else if (!plan.definition.option && (first.value ?? first.key) !== (next.value ?? next.key)) {
        this.conflicts[start + at] = 1;
      }
    }
  }

  combinationOf(person: number): Uint32Array {
    return this.codes.subarray(person * this.coders.length, (person + 1) * this.coders.length);
  }

  /** For another scan of the same rows: gives the person of each in turn. */
  newFinder(): (cells: readonly Cell[]) => number {
    let nameless = 0;
    return (cells) => {
      const identifier = this.identifierOf(cells);
      return identifier === undefined ? this.nameless[nameless++] : (this.numbers.get(identifier) as number);
    };
  }

  countInto(counter: CombinationCounter): void {
    for (let person = 0; person < this.size; person++) counter.add(this.combinationOf(person), 1);
  }

  warnings(): string[] {
    const width = this.coders.length;
    const conflicts = this.coders.map(({ plan }) => ({ name: plan.definition.name, people: 0 }));
    let people = 0;
    for (let person = 0; person < this.size; person++) {
      let any = 0;
      for (let at = 0; at < width; at++) {
        conflicts[at].people += this.conflicts[person * width + at];
        any |= this.conflicts[person * width + at];
      }
      people += any;
    }
    const rule = 'Each counts under the first value that is not missing.';
    return entityWarnings({
      column: this.columnNames[this.position],
      people,
      conflicts,
      nameless: this.nameless.length,
      rule,
    });
  }
}
