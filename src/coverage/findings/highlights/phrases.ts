// English for groups whose names and values could be anything. The plain form, `has job "student"`, is true of any.
// A shorter one, "is Married", is used only where both the name and the value are of a sort that is known to suit it.
import { type Condition, MISSING } from '../../pattern.js';
import { formatCount, listOf, type Unit, unitsOf } from '../../wording.js';

const MOST_CHARACTERS = 40;

const wordsOf = (name: string): string =>
  name
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();

const AGE = /^age( (group|band|range|bracket|cat|category|years))?$/;
const SAID_WITH_IS = /^(sex|gender|race|ethnicity|race( or| and)? ethnicity|marital( status)?)$/;
const SEX_OR_RACE = /\b(sex|gender|race|ethnic\w*)\b/;
const PROTECTED = /\b(age|disab\w+|religion|country|nationality|language)\b/;
const PERSONAL = /\b(marital|relationship|education|job|occupation|income|region|state)\b/;
const LIFE_COURSE = /\b(age|marital|relationship|education|job|occupation|income)\b/;
const STAGE_OF_LIFE = /\b(child|pupil|student|retired|pensioner|widow\w*)\b/;
const VAGUE = /^$|^other\b|\b(unknown|missing|none|null|na|n a|not|prefer|declined|refused|unspecified)\b/;
const YES_OR_NO = /^(yes|no|true|false)$/;
const RANGE_WORDS = /\b(under|over|above|below|and|or|to|more|less|older|younger)\b/gi;

/** A number or a range, such as "5191", "18-24" or "65 and over". */
export const isNumeric = (value: string): boolean =>
  /\d/.test(value) && /^[\d\s.+\-–<>=≤≥%]*$/.test(value.replace(RANGE_WORDS, ''));

/** A user's text on one line, and short enough for a sentence. */
export function shown(text: string): string {
  const characters = [...text.replace(/[\p{Cc}\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069]+/gu, ' ')];
  return characters.length > MOST_CHARACTERS
    ? `${characters.slice(0, MOST_CHARACTERS - 1).join('')}…`
    : characters.join('');
}

export const valueText = (value: string): string =>
  isNumeric(value) || value === MISSING ? shown(value) : `"${shown(value)}"`;

export const isVague = (value: string): boolean => VAGUE.test(wordsOf(value));

export const isProtected = (attribute: string): boolean =>
  [SEX_OR_RACE, PROTECTED].some((names) => names.test(wordsOf(attribute)));

/** How much a reader is likely to care, from 1 up: more for what describes people. */
export function interestInName(attribute: string): number {
  const name = wordsOf(attribute);
  return SEX_OR_RACE.test(name) ? 1.6 : PROTECTED.test(name) ? 1.25 : PERSONAL.test(name) ? 1.1 : 1;
}

/** As `interestInName`, and less for codes and catch-alls. */
export const interestOf = ({ attribute, value }: Condition): number =>
  interestInName(attribute) * (isVague(value) ? 0.15 : isNumeric(value) && !AGE.test(wordsOf(attribute)) ? 0.6 : 1);

/**
 * What is left of a surprise, at most 1. Age, marriage, schooling and work go together in any table of people, and
 * most of all through a value that names a stage of life.
 */
export function familiarityOf(conditions: readonly Condition[]): number {
  if (!conditions.every(({ attribute }) => LIFE_COURSE.test(wordsOf(attribute)))) return 1;
  return conditions.some(({ value }) => STAGE_OF_LIFE.test(wordsOf(value))) ? 0.45 : 0.75;
}

function isSaidWithIs({ attribute, value }: Condition): boolean {
  const words = wordsOf(value);
  return (
    SAID_WITH_IS.test(wordsOf(attribute)) &&
    /^\p{L}[\p{L} -]{2,}$/u.test(value) &&
    !VAGUE.test(words) &&
    !YES_OR_NO.test(words)
  );
}

const isAge = ({ attribute, value }: Condition, unit?: Unit): boolean =>
  unit === 'person' && AGE.test(wordsOf(attribute)) && isNumeric(value);

/** Such as `job "student"`. */
export function thingOf({ attribute, value }: Condition): string {
  if (value === MISSING) return `${shown(attribute)} missing`;
  return /\d$/.test(attribute)
    ? `${valueText(value)} in ${shown(attribute)}`
    : `${shown(attribute)} ${valueText(value)}`;
}

/** What follows "rows" or "people", such as ` aged 18-24 with job "student"`. */
export function qualifierOf(conditions: readonly Condition[], unit?: Unit): string {
  const age = conditions.find((condition) => isAge(condition, unit));
  const things = conditions.filter((condition) => condition !== age).map(thingOf);
  return `${age ? ` aged ${shown(age.value)}` : ''}${things.length > 0 ? ` with ${listOf(things)}` : ''}`;
}

/** Such as "are Married" or `has job "student"`. */
export function predicateOf(condition: Condition, isPlural: boolean, unit?: Unit): string {
  const is = isPlural ? 'are' : 'is';
  if (isAge(condition, unit)) return `${is} aged ${shown(condition.value)}`;
  return isSaidWithIs(condition)
    ? `${is} ${shown(condition.value)}`
    : `${isPlural ? 'have' : 'has'} ${thingOf(condition)}`;
}

/** Such as "Only 1 person aged under 21 is Married". There is at least one condition. */
export function countClause(conditions: readonly Condition[], rows: number, unit: Unit = 'row'): string {
  const said = conditions.findLast(isSaidWithIs) ?? conditions.findLast((one) => !isAge(one, unit)) ?? conditions[0];
  const others = conditions.filter((condition) => condition !== said);
  return `${rows === 0 ? `No ${unit}` : `Only ${unitsOf(rows, unit)}`}${qualifierOf(others, unit)} ${predicateOf(said, rows > 1, unit)}`;
}

/** Such as " (one of 4 such gaps)", or nothing for one alone. */
export const oneOf = (count: number, plural: string): string =>
  count > 1 ? ` (one of ${formatCount(count)} ${plural})` : '';
