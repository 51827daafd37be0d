import { badInput } from '../coverage/errors.js';
import { planNewAttribute, type AttributePlan } from './inherit.js';
import type { SurveyedColumn } from './survey.js';
import type { ColumnPreview } from './types.js';
import { listOf, quote } from './wording.js';

const KIND_NAMES = {
  CATEGORY: 'a category',
  MEASUREMENT: 'a measurement',
  IDENTIFIER: 'an identifier',
  FREE_TEXT: 'free text',
  EMPTY: 'empty',
};

const MOST_NAMED = 50;

/** The positions of the count column and the label. */
type Reserved = readonly (number | undefined)[];

function freeColumns(surveyed: readonly SurveyedColumn[], reserved: Reserved): ColumnPreview[] {
  return surveyed.filter(({ position }) => !reserved.includes(position)).map(({ preview }) => preview);
}

/** The attributes for an import that names none. */
export function categoriesOf(surveyed: readonly SurveyedColumn[], reserved: Reserved): AttributePlan[] {
  return freeColumns(surveyed, reserved).flatMap(({ name, kind }) =>
    kind === 'CATEGORY' ? [planNewAttribute({ name })] : [],
  );
}

/** Warns of the columns that `categoriesOf` leaves out, and refuses a file where that is all of them. */
export function explainChoice(surveyed: readonly SurveyedColumn[], reserved: Reserved): string[] {
  const columns = freeColumns(surveyed, reserved);
  const others = columns.filter(({ kind }) => kind !== 'CATEGORY');
  const described = listOf(others, ({ name, kind }) => `${quote(name)} (${KIND_NAMES[kind]})`, MOST_NAMED);
  const advice = 'Name the columns that you want in "attributes", with bins for a measurement.';
  if (columns.every(({ kind }) => kind === 'EMPTY'))
    throw badInput(`The file has no values to choose attributes by. ${advice}`);
  if (others.length === columns.length) throw badInput(`No column looks like a category: ${described}. ${advice}`);
  return described ? [`No attributes were given, and these columns were left out: ${described}. ${advice}`] : [];
}
