import { badInput } from '../coverage/errors.js';
import { planNewAttribute, type AttributePlan } from './inherit.js';
import type { OpenFile } from './open-file.js';
import { suggestAttributes } from './suggest/suggest-attributes.js';
import type { SurveyedColumn } from './survey.js';
import type { AttributeDefinition, ColumnPreview } from './types.js';
import { listOf, quote } from './wording.js';

const KIND_NAMES = {
  CATEGORY: 'a category',
  MEASUREMENT: 'a measurement',
  IDENTIFIER: 'an identifier',
  FREE_TEXT: 'free text',
  EMPTY: 'empty',
};

const MOST_NAMED = 50;
/** More attributes than this make more gaps than anyone can review. */
const MOST_WITHOUT_HINT = 6;

/** The positions of the count column, the entity column and the label. */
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

function describeColumn({ name, kind, personal, suggestedDates }: ColumnPreview): string {
  const what = personal && personal !== 'identifiers' ? personal : suggestedDates ? 'dates' : KIND_NAMES[kind];
  return `${quote(name)} (${what})`;
}

/** Points to the suggestion, where that differs from taking every category. */
function hintFor(file: OpenFile, free: readonly SurveyedColumn[]): string {
  const suggested = suggestAttributes(file, free).attributes.map(({ attribute }) => attribute);
  const categories = free.filter(({ preview }) => preview.kind === 'CATEGORY');
  if (suggested.length === 0 || (suggested.length === categories.length && !suggested.some(({ bins }) => bins)))
    return '';
  const describe = ({ name, bins }: AttributeDefinition): string =>
    `${quote(name)}${bins ? ` (with bins at ${(bins.dates ?? bins.cuts).join(', ')})` : ''}`;
  return ` For a first look, set "suggested", which takes ${listOf(suggested, describe)}.`;
}

/** Warns of the columns that `categoriesOf` leaves out, and refuses a file where that is all of them. */
export function explainChoice(file: OpenFile, surveyed: readonly SurveyedColumn[], reserved: Reserved): string[] {
  const columns = freeColumns(surveyed, reserved);
  const others = columns.filter(({ kind }) => kind !== 'CATEGORY');
  const described = listOf(others, describeColumn, MOST_NAMED);
  const advice = 'Name the columns that you want in "attributes", with bins for a measurement.';
  if (columns.every(({ kind }) => kind === 'EMPTY'))
    throw badInput(`The file has no values to choose attributes by. ${advice}`);
  const free = surveyed.filter(({ position }) => !reserved.includes(position));
  const hint = (): string => hintFor(file, free);
  if (others.length === columns.length)
    throw badInput(`No column looks like a category: ${described}. ${advice}${hint()}`);
  if (described) return [`No attributes were given, and these columns were left out: ${described}. ${advice}${hint()}`];
  return columns.length > MOST_WITHOUT_HINT
    ? [`No attributes were given, so all ${columns.length} columns were taken.${hint()}`]
    : [];
}
