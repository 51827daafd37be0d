import type { DefinitionFragment } from '../generated/graphql.js';
import type { AttributeInput, BinsInput } from '../generated/schema.js';
import { linesOf } from '../ui/format.js';
import type { Offer, Preview } from './types.js';

/** What the form holds for one column, as typed. */
export interface ColumnChoice {
  chosen: boolean;
  name: string;
  cuts: string;
  width: string;
  rangeNames: string;
  groups: { label: string; values: string[]; typedValues: string }[];
  expectedValues: string;
  missingValues: string;
  separator: string;
}

/** The columns, with each question in place of its checkboxes. */
export function offersOf({ columns, checkboxes }: Preview): Offer[] {
  return columns.flatMap((column): Offer[] => {
    const question = checkboxes.find((one) => one.columns.includes(column.name));
    if (!question) return [column];
    return question.columns[0] === column.name
      ? [{ name: question.name, checkboxes: question.columns, ...NO_CELLS }]
      : [];
  });
}

const NO_CELLS = {
  kind: 'CATEGORY' as const,
  distinctValues: 0,
  distinctValuesCapped: false,
  missingCells: 0,
  values: [],
};

export const isFor = (column: Offer, { name, column: source }: AttributeInput): boolean =>
  (source ?? name) === column.name;

const choiceFrom = (given: AttributeInput, chosen: boolean): ColumnChoice => ({
  chosen,
  name: given.name,
  cuts: (given.bins?.dates ?? given.bins?.cuts)?.join(', ') ?? '',
  width: '',
  rangeNames: given.bins?.labels?.join('\n') ?? '',
  groups: (given.groups ?? []).map((group) => ({ ...group, typedValues: '' })),
  expectedValues: given.values?.join('\n') ?? '',
  missingValues: given.missingValues?.join('\n') ?? '',
  separator: given.separator ?? '',
});

/** A column that is not suggested still starts with settings that would import. */
export function initialChoice(column: Offer, preview: Preview, suggested: AttributeInput | undefined): ColumnChoice {
  if (suggested) return choiceFrom(suggested, true);
  const bins = column.kind === 'MEASUREMENT' ? { cuts: column.suggestedCuts, dates: column.suggestedDates } : undefined;
  const usable = preview.suggestedAttributes.find((one) => isFor(column, one)) ?? { name: column.name, bins };
  return choiceFrom({ ...usable, separator: column.suggestedSeparator }, false);
}

const questionOf = ({ name, option }: DefinitionFragment): string =>
  option ? name.slice(0, -option.length - 2) : name;

/** How the version before defined a column. Of a question's options, the first speaks for all. */
export function earlierOf(column: Offer, attributes: readonly DefinitionFragment[]): DefinitionFragment | undefined {
  const found = attributes.find((one) => one.column === column.name || column.checkboxes?.includes(one.column));
  return found && { ...found, name: questionOf(found) };
}

export const earlierChoice = (earlier: DefinitionFragment): ColumnChoice =>
  choiceFrom({ ...earlier, values: earlier.declaredValues }, true);

/** The cut points in some text, or undefined unless they are numbers, or dates, in rising order. */
export function parseCuts(text: string, areDates = false): number[] | string[] | undefined {
  const words = text.split(/[\s,;]+/).filter(Boolean);
  if (areDates || words.some((word) => /^\d{4}-\d/.test(word))) {
    const isFit = (date: string, index: number): boolean =>
      /^\d{4}(-\d\d){0,2}$/.test(date) && date > (words[index - 1] ?? '');
    return words.every(isFit) ? words : undefined;
  }
  const cuts = words.map(Number);
  return cuts.every((cut, index) => Number.isFinite(cut) && cut > (cuts[index - 1] ?? -Infinity)) ? cuts : undefined;
}

function binsOf(column: Offer, choice: ColumnChoice, earlier?: DefinitionFragment): BinsInput | undefined {
  if (choice.width) return { width: Number(choice.width) };
  // Years that an earlier version had as numbers stay so, or its ranges would be renamed.
  const areDates = !!column.suggestedDates && !(earlier?.bins && !earlier.bins.dates);
  const cuts = parseCuts(choice.cuts, areDates);
  if (!cuts) {
    const kind = areDates
      ? 'years or dates in rising order, such as 1970, 1990-07-01'
      : 'numbers in rising order, such as 21, 41, 61';
    throw new Error(`The cut points of “${choice.name}” must be ${kind}.`);
  }
  if (cuts.length === 0) return undefined;
  const labels = linesOf(choice.rangeNames);
  const points = typeof cuts[0] === 'string' ? { dates: cuts as string[] } : { cuts: cuts as number[] };
  return { ...points, labels: labels.length > 0 ? labels : undefined };
}

/** The server inherits what is left out, so a part that the user has emptied is sent as an empty list. */
export function toAttribute(column: Offer, choice: ColumnChoice, earlier?: DefinitionFragment): AttributeInput {
  const name = choice.name.trim() || column.name;
  const values = linesOf(choice.expectedValues);
  const common = {
    name,
    column: name === column.name ? undefined : column.name,
    values: values.length > 0 || earlier?.declaredValues.length ? values : undefined,
    missingValues: linesOf(choice.missingValues),
  };
  const bins = binsOf(column, choice, earlier);
  if (bins) return { ...common, bins };
  const groups = choice.groups.map((group) => ({
    label: group.label,
    values: [...group.values, ...linesOf(group.typedValues)],
  }));
  const wasSplit = earlier?.separator ?? column.suggestedSeparator;
  return { ...common, groups, separator: choice.separator || (wasSplit && !column.checkboxes ? '' : undefined) };
}
