import { badInput } from './errors.js';
import { suggestNearest } from './nearest.js';

export interface Attribute {
  readonly name: string;
  /** The domain. A value's position here is its code. */
  readonly values: readonly string[];
}

/** The value of an empty cell. */
export const MISSING = '(missing)';

/** The X of a pattern. */
export const ANY = -1;

/** A value's code, or `ANY`, for each attribute. */
export type Pattern = readonly number[];

/** One part of a pattern by text, which outlives the codes of any one version. */
export interface Condition {
  readonly attribute: string;
  readonly value: string;
}

export function domainSizesOf(attributes: readonly Attribute[]): number[] {
  return attributes.map(({ values }) => values.length);
}

export function levelOf(pattern: Pattern): number {
  let level = 0;
  for (const code of pattern) if (code !== ANY) level++;
  return level;
}

/** Whether `specific` is `general` or one of its descendants. */
export function generalises(general: Pattern, specific: Pattern): boolean {
  return general.every((code, attribute) => code === ANY || code === specific[attribute]);
}

export function valueCountOf(pattern: Pattern, domainSizes: readonly number[]): bigint {
  return pattern.reduce(
    (count, code, attribute) => (code === ANY ? count * BigInt(domainSizes[attribute]) : count),
    1n,
  );
}

export function conditionsOf(pattern: Pattern, attributes: readonly Attribute[]): Condition[] {
  return attributes.flatMap(({ name, values }, index) =>
    pattern[index] === ANY ? [] : [{ attribute: name, value: values[pattern[index]] }],
  );
}

export function patternText(conditions: readonly Condition[]): string {
  return conditions.map(({ attribute, value }) => `${attribute} = ${value}`).join(', ') || 'all rows';
}

/** Equal for two lists of conditions exactly when they name the same pattern, in whatever order. */
export function patternKey(conditions: readonly Condition[]): string {
  return JSON.stringify(
    conditions.map(({ attribute, value }) => [attribute, value]).sort((a, b) => (a[0] < b[0] ? -1 : 1)),
  );
}

/** Undefined where the attributes lack one of the names or values. */
export function findPattern(conditions: readonly Condition[], attributes: readonly Attribute[]): Pattern | undefined {
  const pattern = attributes.map(() => ANY);
  for (const { attribute, value } of conditions) {
    const index = attributes.findIndex(({ name }) => name === attribute);
    const code = index < 0 ? -1 : attributes[index].values.indexOf(value);
    if (code < 0) return undefined;
    pattern[index] = code;
  }
  return pattern;
}

/** Imports store text in Unicode's composed form, so what users type is also tried in that form. */
function positionOf(typed: string, texts: readonly string[]): number {
  const exact = texts.indexOf(typed);
  return exact >= 0 ? exact : texts.indexOf(typed.normalize('NFC'));
}

export function requireAttribute(name: string, attributes: readonly Attribute[]): number {
  const names = attributes.map((attribute) => attribute.name);
  const index = positionOf(name, names);
  if (index < 0) throw badInput(`There is no attribute ${JSON.stringify(name)}.${suggestNearest(name, names)}`);
  return index;
}

/** Their positions, in the order given. One that is named twice is refused. */
export function requireAttributes(names: readonly string[], attributes: readonly Attribute[]): number[] {
  const positions = names.map((name) => requireAttribute(name, attributes));
  const repeated = names.find((_, at) => positions.indexOf(positions[at]) !== at);
  if (repeated !== undefined) throw badInput(`attributes names ${JSON.stringify(repeated)} twice.`);
  return positions;
}

export function requireValue(value: string, { name, values }: Attribute): number {
  const code = positionOf(value, values);
  if (code < 0) {
    throw badInput(
      `Attribute ${JSON.stringify(name)} has no value ${JSON.stringify(value)}.${suggestNearest(value, values)}`,
    );
  }
  return code;
}

/** For what users type: a misspelt name or value is refused, with the nearest real one. */
export function requirePattern(conditions: readonly Condition[], attributes: readonly Attribute[]): Pattern {
  const pattern = attributes.map(() => ANY);
  for (const { attribute, value } of conditions) {
    const index = requireAttribute(attribute, attributes);
    if (pattern[index] !== ANY) {
      throw badInput(`The pattern names attribute ${JSON.stringify(attribute)} twice. Give it one value.`);
    }
    pattern[index] = requireValue(value, attributes[index]);
  }
  return pattern;
}
