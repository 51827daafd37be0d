import { MISSING } from '../../coverage/pattern.js';
import { countOf } from '../../coverage/wording.js';
import { listOf, quote } from '../wording.js';
import type { AttributeCoder, Spelling } from './attribute-coder.js';
import { isYear } from './bins.js';
import { readDate } from './dates.js';
import { MissingCodes } from './missing-codes.js';
import { likelySeparator } from './option-cells.js';
import { personalKindOf } from './personal.js';
import { compareText, isFormulaLike, likenessOf, looksMissing, plainNumber, valueKey } from './spelling.js';

const MOST_LISTS = 2000;

export interface Domain {
  readonly values: readonly string[];
  /** The code of each spelling's value. */
  readonly recode: readonly number[];
  /** Whether there are rows, and every one of them is missing. */
  readonly allMissing: boolean;
  readonly warnings: readonly string[];
}

export interface CountedSpelling extends Spelling {
  readonly rows: number;
}

/**
 * The spelling of each key: the plain form of a number or a truth value, as a typed format would give it,
 * and otherwise the commonest. The order of the rows plays no part.
 */
export function chooseSpellings(spellings: readonly CountedSpelling[]): Map<string, string> {
  const isTruthColumn = spellings.every(({ key }) => key === 'true' || key === 'false');
  const chosen = new Map<string, string>();
  for (const { key, text } of spellings.toSorted((a, b) => b.rows - a.rows || compareText(a.text, b.text))) {
    if (!chosen.has(key)) chosen.set(key, isTruthColumn || plainNumber(key) === key ? key : text);
  }
  return chosen;
}

/** Numbers sort by size where all the values are numbers. */
function sorted(values: readonly string[]): string[] {
  if (!values.every((value) => value === MISSING || plainNumber(value))) return values.toSorted(compareText);
  const sizeOf = (value: string): number => (value === MISSING ? -Infinity : Number(value));
  return values.toSorted((a, b) => sizeOf(a) - sizeOf(b) || compareText(a, b));
}

/** What the values that no definition speaks of suggest that the column is. */
function doubtsAbout({ plan: { definition }, missingCodes }: AttributeCoder, values: readonly string[]): string[] {
  const { name, column = name, bins, option, separator } = definition;
  const subject = `Attribute ${quote(name)}`;
  if (option) return [];
  if (bins) {
    const { least, most } = missingCodes.settle();
    const areDays = bins.cuts.every(isYear) && [least, most].every((end) => end >= 1e7 && readDate(String(end)));
    const advice = `has numbers such as ${least}, which look like dates but lie above every cut. Write its cuts as dates, such as 1970-01-01.`;
    return areDays ? [`${subject} ${advice}`] : missingCodes.warnings(subject);
  }
  const personal = personalKindOf(column, values) ?? (column === name ? undefined : personalKindOf(name, values));
  if (personal) {
    return [
      `${subject} looks like ${personal}. Its values are stored, and whoever can read the counts can look a person up by them. ` +
        `Leave it out${personal === 'identifiers' ? ', or give it as "entityColumn" to count each person once' : ''}.`,
    ];
  }
  const lists = separator === undefined && values.length <= MOST_LISTS && likelySeparator(values);
  if (lists) {
    return [
      `${subject} seems to list several options in a cell, and each list was counted as a value. ` +
        `To count each option, set the attribute's "separator" to ${quote(lists)}.`,
    ];
  }
  const numbers = new MissingCodes();
  if (values.every((value) => plainNumber(value) ?? looksMissing(value)))
    for (const value of values.filter(plainNumber)) numbers.add(Number(value));
  return numbers.warnings(subject);
}

function warningsOf(coder: AttributeCoder, spellings: readonly Required<CountedSpelling>[]): string[] {
  const { plan, vocabulary } = coder;
  const { definition, earlierValues } = plan;
  const rowsOf = new Map<string, number>();
  for (const { value, rows } of spellings) rowsOf.set(value, (rowsOf.get(value) ?? 0) + rows);
  const seen = [...rowsOf.keys()].sort(compareText);
  const withRows = (value: string): string => `${quote(value)} (${countOf(rowsOf.get(value) ?? 0, 'row')})`;
  const warnings: string[] = [];
  const warn = <Item>(
    items: readonly Item[],
    describe: (item: Item) => string,
    text: (list: string) => string,
  ): void => {
    if (items.length > 0) warnings.push(`Attribute ${quote(definition.name)}${text(listOf(items, describe))}`);
  };

  warn(
    spellings
      .filter(({ text, key, value }) => text !== value && !vocabulary.recodes(key) && value !== vocabulary.missing)
      .sort((a, b) => compareText(a.text, b.text)),
    ({ text, value }) => `${quote(text)} as ${quote(value)}`,
    (list) => ` counts other spellings as one value: ${list}. To keep spellings apart, declare each in "values".`,
  );
  const defined = new Set([...vocabulary.declared, ...vocabulary.groupLabels]);
  const undeclared = seen.filter((value) => !defined.has(value));
  warn(
    undeclared.filter(looksMissing),
    withRows,
    (list) => ` has values that look like missing: ${list}. They stay values until "missingValues" names them.`,
  );
  const likes = new Map([...defined, ...plan.keptValues].map((value) => [likenessOf(value), value]));
  const pairs = undeclared.flatMap((value) => {
    const likeness = likenessOf(value);
    const like = likes.get(likeness) ?? value;
    likes.set(likeness, like);
    return like === value ? [] : [`${quote(like)} and ${quote(value)}`];
  });
  warn(pairs, String, (list) => ` has values that look alike, and were kept apart: ${list}. "groups" can join them.`);
  warnings.push(
    ...doubtsAbout(
      coder,
      undeclared.filter((value) => value !== MISSING),
    ),
  );
  if (definition.values && !plan.openDomain) {
    warn(undeclared, withRows, (list) => ` has values outside its declared domain, which were counted: ${list}.`);
  } else if (earlierValues) {
    const earlier = new Set(earlierValues);
    warn(
      undeclared.filter((value) => !earlier.has(value)),
      withRows,
      (list) => ` has values that are new in this version: ${list}.`,
    );
  }
  if (!earlierValues && !definition.option && !coder.hasLabels) {
    const keys = new Set(spellings.map(({ key }) => key));
    const members = definition.groups?.flatMap(({ label, values }) =>
      values.filter((value) => ![label, MISSING, ''].includes(value)),
    );
    warn(
      members?.filter((value) => !keys.has(valueKey(value))) ?? [],
      quote,
      (list) => ` groups values that no row has: ${list}.`,
    );
  }
  return warnings;
}

export interface DomainSettings {
  readonly append: boolean;
  /** Whether a spelling without rows stays out of the domain, as one does that only a person's later rows have. */
  readonly countedOnly: boolean;
}

/** Settles an attribute's values once every row is read. `totals` has the rows of each of the coder's spellings. */
export function settleDomain(
  coder: AttributeCoder,
  totals: Float64Array,
  { append, countedOnly }: DomainSettings,
): Domain {
  const { plan, vocabulary } = coder;
  const spellings = coder.spellings.map((spelling, code) => ({ ...spelling, rows: totals[code] }));
  const chosen = chooseSpellings(spellings.filter(({ value }) => value === undefined));
  for (const earlier of plan.earlierValues?.toReversed() ?? []) chosen.set(valueKey(earlier), earlier);
  const keptValues = new Set(plan.keptValues);
  for (const earlier of append ? plan.keptValues.filter(isFormulaLike) : []) {
    if (!keptValues.has(`'${earlier}`)) chosen.set(valueKey(`'${earlier}`), earlier);
  }
  const settled = spellings.map((spelling) => ({
    ...spelling,
    value: spelling.value ?? chosen.get(spelling.key) ?? spelling.text,
  }));
  // An earlier value that is now grouped, respelt or missing would be a gap that no row can ever fill.
  const isLive = (value: string): boolean => (vocabulary.valueOf(value, valueKey(value)) ?? value) === value;
  const kept = append ? plan.keptValues : plan.keptValues.filter(isLive);
  const present = countedOnly ? settled.filter(({ rows }) => rows > 0) : settled;
  const others = new Set([...vocabulary.groupLabels, ...kept, ...present.map(({ value }) => value)]);
  for (const value of vocabulary.declared) others.delete(value);
  const values = [...vocabulary.declared, ...sorted([...others])];
  const codes = new Map(values.map((value, code) => [value, code]));
  const warnings = warningsOf(coder, present);
  const stale = kept.filter((value) => !isLive(value));
  if (stale.length > 0) {
    warnings.push(
      `Attribute ${quote(plan.definition.name)} keeps ${listOf(stale, quote)} in the earlier rows: "missingValues" holds only for the appended ones.`,
    );
  }
  const filled = settled.filter(({ rows }) => rows > 0);
  const allMissing = filled.length > 0 && filled.every(({ value }) => value === MISSING);
  return { values, recode: settled.map(({ value }) => codes.get(value) as number), allMissing, warnings };
}
