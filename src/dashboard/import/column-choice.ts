import type { DefinitionFragment } from '../generated/graphql.js';
import type { AttributeInput } from '../generated/schema.js';
import { linesOf } from '../ui/format.js';
import type { ColumnPreview } from './types.js';

/** What the form holds for one column, as typed. */
export interface ColumnChoice {
  chosen: boolean;
  cuts: string;
  rangeNames: string;
  groups: { label: string; values: string[]; typedValues: string }[];
  expectedValues: string;
}

export function initialChoice(column: ColumnPreview, suggested: AttributeInput[]): ColumnChoice {
  const suggestion = suggested.find(({ name, column: source }) => (source ?? name) === column.name);
  const cuts = suggestion?.bins?.cuts ?? (column.kind === 'MEASUREMENT' ? column.suggestedCuts : undefined);
  return { chosen: Boolean(suggestion), cuts: cuts?.join(', ') ?? '', rangeNames: '', groups: [], expectedValues: '' };
}

/** A column as the version before defined it. */
export function earlierChoice({ bins, groups, declaredValues }: DefinitionFragment): ColumnChoice {
  return {
    chosen: true,
    cuts: bins?.cuts.join(', ') ?? '',
    rangeNames: bins?.labels?.join('\n') ?? '',
    groups: groups.map((group) => ({ ...group, typedValues: '' })),
    expectedValues: declaredValues.join('\n'),
  };
}

/** The cut points in some text, or undefined unless they are numbers in rising order. */
export function parseCuts(text: string): number[] | undefined {
  const cuts = text
    .split(/[\s,;]+/)
    .filter(Boolean)
    .map(Number);
  return cuts.every((cut, index) => Number.isFinite(cut) && cut > (cuts[index - 1] ?? -Infinity)) ? cuts : undefined;
}

/** The server inherits what is left out, so a part that the user has emptied is sent as an empty list. */
export function toAttribute(column: string, choice: ColumnChoice, earlier?: DefinitionFragment): AttributeInput {
  const name = earlier?.name ?? column;
  const source = name === column ? undefined : column;
  const cuts = parseCuts(choice.cuts);
  if (!cuts) throw new Error(`The cut points of “${name}” must be numbers in rising order, such as 21, 41, 61.`);
  const labels = linesOf(choice.rangeNames);
  if (cuts.length > 0) return { name, column: source, bins: { cuts, labels: labels.length > 0 ? labels : undefined } };
  const values = linesOf(choice.expectedValues);
  const groups = choice.groups.map((group) => ({
    label: group.label,
    values: [...group.values, ...linesOf(group.typedValues)],
  }));
  return {
    name,
    column: source,
    values: values.length > 0 || earlier?.declaredValues.length ? values : undefined,
    groups,
  };
}
