import { badInput } from '../coverage/errors.js';
import type { AttributeDefinition, CheckedOptions, VersionData } from './types.js';
import { recodedAttributes, sameRecoding } from './values/recoding.js';
import { fold } from './values/spelling.js';
import { listOf, quote } from './wording.js';

/** An attribute as this import will read it, with what it takes from the previous version. */
export interface AttributePlan {
  readonly definition: AttributeDefinition;
  /** The names that its column may have, in the order to try them. */
  readonly columnNames: readonly string[];
  /** The previous version's values, whose spellings hold. Undefined for an attribute that is new or cut anew. */
  readonly earlierValues?: readonly string[];
  /** Those of them that stay in the domain even where no row has them. */
  readonly keptValues: readonly string[];
  /** Whether the declared values are the file's own labels, which seldom cover every value. */
  readonly openDomain?: boolean;
}

interface Earlier {
  readonly definition: AttributeDefinition;
  readonly values: readonly string[];
}

const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

export function withoutEmptyParts(definition: AttributeDefinition): AttributeDefinition {
  const { name, column, values, bins, groups, missingValues, separator, option, closed } = definition;
  return {
    name,
    ...(column && { column }),
    ...(values?.length && { values }),
    ...(bins && { bins }),
    ...(groups?.length && { groups }),
    ...(missingValues?.length && { missingValues }),
    ...(option && { option }),
    ...(option && separator && { separator }),
    ...(closed && { closed }),
  };
}

export function planNewAttribute(given: AttributeDefinition): AttributePlan {
  return { definition: withoutEmptyParts(given), columnNames: [given.column ?? given.name], keptValues: [] };
}

/** Each part of a definition that is left out is inherited. An empty `values` or `groups` clears its part. */
function planAttribute(given: AttributeDefinition, earlier: Earlier | undefined, append: boolean): AttributePlan {
  if (!earlier) return planNewAttribute(given);
  const before = earlier.definition;
  const keepsLabels = given.bins && !given.bins.labels && same(given.bins.cuts, before.bins?.cuts);
  const { bins, groups } = (given.bins ?? given.groups) && !keepsLabels ? given : before;
  const isRecoded = !sameRecoding({ bins, groups }, before);
  const sameScale = !isRecoded || !(bins ?? before.bins);
  const earlierLabels = new Set(isRecoded ? before.groups?.map(({ label }) => label) : []);
  const isStillValue = (value: string): boolean => !earlierLabels.has(value);
  const values = given.values ?? (sameScale ? before.values?.filter(isStillValue) : undefined);
  const sameValues = same(values ?? [], before.values ?? []);
  const { missingValues = before.missingValues, option = before.option, separator, closed } = given;
  const sameMissing = same(missingValues?.toSorted() ?? [], before.missingValues?.toSorted() ?? []);
  if (append && (isRecoded || !sameValues || !sameMissing)) {
    const part = isRecoded ? 'bins or groups' : sameValues ? 'missing values' : 'declared values';
    throw badInput(
      `Attribute ${quote(before.name)} has other ${part} than in the ` +
        'version that these rows are appended to. Leave its definition out, or import all the rows without "append".',
    );
  }
  const column = given.column ?? before.column;
  const hasOwnDomain = given.values && !append && !(sameValues && given.values.length > 0);
  return {
    definition: append
      ? before
      : withoutEmptyParts({
          name: before.name,
          column,
          values,
          bins,
          groups,
          missingValues,
          option,
          separator,
          closed,
        }),
    columnNames: given.column ? [given.column] : [...new Set([column ?? given.name, given.name])],
    earlierValues: sameScale ? earlier.values : undefined,
    keptValues: sameScale && !hasOwnDomain ? earlier.values.filter(isStillValue) : [],
  };
}

/** Pairs names with earlier attributes: exactly if possible, or else despite letter case. */
function matchEarlier(given: readonly AttributeDefinition[], earlier: readonly Earlier[]): (Earlier | undefined)[] {
  const exact = given.map(({ name }) => earlier.find(({ definition }) => definition.name === name));
  const free = new Set(earlier.filter((one) => !exact.includes(one)));
  return given.map(({ name }, at) => {
    const match = exact[at] ?? [...free].find(({ definition }) => fold(definition.name) === fold(name));
    if (match) free.delete(match);
    return match;
  });
}

/** Undefined where neither the options nor a previous version say which attributes to read. */
export function planAttributes(
  options: CheckedOptions,
  previous: VersionData | undefined,
): AttributePlan[] | undefined {
  const { append = false } = options;
  if (!previous) return options.attributes?.map(planNewAttribute);
  const earlier = previous.definitions.map((definition, at) => ({
    definition,
    values: previous.table.attributes[at].values,
  }));
  const given = options.attributes ?? previous.definitions.map(({ name }) => ({ name }));
  const matches = matchEarlier(given, earlier);
  if (!append) return given.map((one, at) => planAttribute(one, matches[at], false));
  if (given.length !== earlier.length || matches.includes(undefined)) {
    throw badInput(
      'Appended rows must have the attributes of the version that they are appended to: ' +
        `${listOf(previous.definitions, ({ name }) => quote(name))}. Leave "attributes" out, or import without "append".`,
    );
  }
  return earlier.map((one) => planAttribute(given[matches.indexOf(one)], one, true));
}

/** Warns of what may make decisions and rules mean something else than they did in the previous version. */
export function changesSince({ definitions }: VersionData, plans: readonly AttributePlan[]): string[] {
  const current = plans.map(({ definition }) => definition);
  const now = new Set(current.map(({ name }) => name));
  const warnings = recodedAttributes(definitions, current).map(
    (name) =>
      `Attribute ${quote(name)} is binned or grouped differently than in the previous version. Decisions and ` +
      'rules name values by their text, and a label that was kept may now stand for other rows, so check them.',
  );
  const dropped = definitions.filter(({ name }) => !now.has(name));
  if (dropped.length === 0) return warnings;
  return [
    ...warnings,
    `This version drops ${listOf(dropped, ({ name }) => quote(name))}, which the previous version had. Check the ` +
      'decisions and rules that name them. To keep an attribute, name it in "attributes".',
  ];
}

export function planLabel(
  { label, append = false }: CheckedOptions,
  previous: VersionData | undefined,
): AttributePlan | undefined {
  const before = previous?.label;
  const given = label ?? (before && { name: before.definition.name });
  if (!given) return undefined;
  const earlier = before
    ? [{ definition: before.definition, values: before.table.attributes.at(-1)?.values ?? [] }]
    : [];
  const [match] = matchEarlier([given], earlier);
  if (append && !match) {
    throw badInput(
      `The version that these rows are appended to has no label ${quote(given.name)}. ` +
        'Leave "label" out, or import all the rows without "append".',
    );
  }
  return planAttribute(given, match, append);
}
