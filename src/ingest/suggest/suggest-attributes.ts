import { formatCount } from '../../coverage/wording.js';
import { checkboxesOf, questionsAmong } from '../checkboxes.js';
import type { OpenFile } from '../open-file.js';
import type { SurveyedColumn } from '../survey.js';
import type { AttributeDefinition, CheckboxQuestion, SuggestedAttribute, Suggestion } from '../types.js';
import { isTicked, isUnticked } from '../values/option-cells.js';
import { wordsOf } from '../values/personal.js';
import { isStorable, looksMissing } from '../values/spelling.js';
import { listOf, quote } from '../wording.js';
import { ageCuts, looksLikeAges } from './age-bands.js';
import { AGE, BIRTH, LIKELY_OUTCOME, NOT_OF_PEOPLE, SURE_OUTCOME, TRAITS, type Trait } from './traits.js';

const MOST_SUGGESTED = 6;
/** A search needs combinations, so with fewer traits than this, other columns make up `FILLED`. */
const FEWEST_TRAITS = 2;
const FILLED = 4;
/** Each value multiplies the groups. A trait with more than the first waits its turn, and with more than the second is out. */
const [MANY_VALUES, TOO_MANY_VALUES] = [20, 60];
const FEW_VALUES = 12;

const GENERIC_NAME = /^(column|col|v|x|var|field|attribute|a|f|unnamed)? ?\d+$/;

interface Match extends SuggestedAttribute {
  readonly column: string;
  readonly score: number;
  readonly values: number;
}

/** The questions that have a column of ticks for each option. */
export function checkboxQuestions(
  { columns: { names } }: OpenFile,
  surveyed: readonly SurveyedColumn[],
): CheckboxQuestion[] {
  const ticks = surveyed.filter(({ preview: { values } }) => {
    const others = values.filter(({ value }) => !isUnticked(value));
    return others.length <= 1 || others.every(({ value }) => isTicked(value));
  });
  const positions = new Set(ticks.map(({ position }) => position));
  return questionsAmong(ticks.map(({ preview }) => preview.name)).flatMap((name) => {
    const boxes = names.includes(name) ? [] : checkboxesOf(name, names);
    const isWhole = boxes.length > 1 && boxes.every(({ position }) => positions.has(position));
    // "has_car" and "has_pet" share a start, but answer no one question.
    const isQuestion = !/^(is|has|had|was|no|num|n)$/i.test(name);
    return isWhole && isQuestion ? [{ name, columns: boxes.map(({ position }) => names[position]) }] : [];
  });
}

/** 2 for a name that is the trait and no more, 1 for one that has it among other words. */
function nameScore(names: readonly string[], named: RegExp): number {
  const scores = names.map(wordsOf).map((words) => {
    if (!named.test(words) || NOT_OF_PEOPLE.test(words)) return 0;
    return /^(status|group|level|band|cat|category|years|code)?$/.test(words.replace(named, '')) ? 2 : 1;
  });
  return Math.max(0, ...scores);
}

function holds({ preview }: SurveyedColumn, { has, telling }: Trait): boolean {
  const values = preview.values
    .map(({ value }) => wordsOf(value))
    .filter((value) => !/^(other|unknown|na|n a|u|x|o|)$/.test(value));
  const hits = has ? values.filter(has) : [];
  return hits.length >= 2 && 2 * hits.length >= values.length && hits.some((value) => telling?.test(value) ?? true);
}

/** The column as an attribute, with what looks missing in it named so. */
function definitionOf({ preview, suggestion }: SurveyedColumn, trait?: Trait): AttributeDefinition | undefined {
  if (!suggestion || preview.personal) return undefined;
  if (preview.suggestedSeparator) return { name: preview.name, separator: preview.suggestedSeparator };
  // "None" is an answer, and NA may be North America or Namibia.
  const isValue = (value: string): boolean =>
    /^(none|nil)$/i.test(value) || (value === 'NA' && /region|country/.test(trait?.name ?? ''));
  const { values: strays, ...definition } = suggestion;
  const marks = (strays ?? preview.values.map(({ value }) => value)).filter(
    (value) => looksMissing(value) && !isValue(value),
  );
  const values = strays?.filter((value) => !marks.includes(value));
  const missingValues = [...marks, ...(preview.missingCodes ?? [])];
  return { ...definition, ...(values?.length && { values }), ...(missingValues.length > 0 && { missingValues }) };
}

function ageOf(column: SurveyedColumn, names: readonly string[]): [AttributeDefinition | undefined, number, string] {
  const { measures, preview, binned } = column;
  const score = nameScore(names, AGE.named);
  const withBins = (suggestion?: AttributeDefinition): AttributeDefinition | undefined =>
    definitionOf({ ...column, suggestion });
  if (!score && nameScore(names, BIRTH)) return [withBins(binned), 0.5, 'When people were born, which gives their age'];
  const isGuess = !score && GENERIC_NAME.test(wordsOf(preview.name)) && !!measures && looksLikeAges(measures);
  if (!score && !isGuess) return [undefined, 0, ''];
  // A few small numbers are the codes of bands, or the years of a school.
  const isBanded =
    !measures || (preview.distinctValues <= FEW_VALUES + 2 && (measures.sorted.at(-1)?.number ?? 0) <= 20);
  if (isBanded) return [definitionOf(column), score, 'Age, by its name'];
  const cuts = ageCuts(measures);
  if (cuts.length === 0 || !binned) return [definitionOf(column), score - 0.5, 'Age, by its name'];
  const range = `${measures.sorted[0].number} to ${measures.sorted.at(-1)?.number}`;
  const reason = isGuess ? `Probably age (whole numbers from ${range})` : 'Age, by its name';
  return [withBins({ ...binned, bins: { cuts } }), score || 0.5, `${reason}, in conventional bands`];
}

function matchOf(column: SurveyedColumn, trait: Trait, aliases: readonly string[]): Match | undefined {
  const { name, kind, distinctValues, values } = column.preview;
  const names = [name, ...aliases];
  let [definition, score, reason]: ReturnType<typeof ageOf> = trait === AGE ? ageOf(column, names) : [undefined, 0, ''];
  if (
    trait !== AGE &&
    kind === 'CATEGORY' &&
    (distinctValues <= TOO_MANY_VALUES || column.preview.suggestedSeparator)
  ) {
    const [byName, byValues] = [nameScore(names, trait.named), holds(column, trait)];
    const examples = `its values (${listOf(values.slice(0, 2), ({ value }) => quote(value))})`;
    definition = definitionOf(column, trait);
    // Words say more than the codes for them.
    score = byName + (byValues ? 1.5 : 0) + (byName && !column.measures ? 0.25 : 0);
    reason = `${trait.name[0].toUpperCase()}${trait.name.slice(1)}, by ${byName ? 'its name' : examples}`;
  }
  if (!definition || score <= 0 || distinctValues < 2) return undefined;
  const attribute = GENERIC_NAME.test(wordsOf(name)) ? { ...definition, name: trait.name, column: name } : definition;
  return {
    column: name,
    attribute,
    reason,
    score,
    values: definition.bins ? definition.bins.cuts.length + 1 : distinctValues,
  };
}

/** By its name, or else the last column if it has few values, which is where a table for learning has its label. */
function outcomeOf(
  file: OpenFile,
  columns: readonly SurveyedColumn[],
  isTrait: (column: SurveyedColumn) => boolean,
): SurveyedColumn | undefined {
  const named = (pattern: RegExp): SurveyedColumn | undefined =>
    columns.findLast(
      (column) => pattern.test(wordsOf(column.preview.name)) && !isTrait(column) && !column.preview.personal,
    );
  const last = columns.at(-1);
  const hasFewValues = last && last.preview.distinctValues <= (file.table.nameless ? FEW_VALUES : 2);
  const isAllFlags = columns.every(({ preview }) => preview.distinctValues <= 2);
  const isLabelLike =
    hasFewValues && !isAllFlags && columns.length > FILLED && file.countPosition === undefined && !isTrait(last);
  return named(SURE_OUTCOME) ?? named(LIKELY_OUTCOME) ?? (isLabelLike ? last : undefined);
}

function fillers(columns: readonly SurveyedColumn[]): Match[] {
  return columns.flatMap((column) => {
    const { name, kind, distinctValues: values } = column.preview;
    const areDates = !!column.measures?.areDates;
    const isFit = areDates || (kind === 'CATEGORY' && values > 1 && values <= FEW_VALUES);
    const attribute = isFit && !LIKELY_OUTCOME.test(wordsOf(name)) ? definitionOf(column) : undefined;
    const what =
      areDates && attribute?.bins ? 'Dates, cut into periods' : `A category of ${formatCount(values)} values`;
    const reason = GENERIC_NAME.test(wordsOf(name))
      ? `${what}. Nothing says what it holds, so name the columns for a better suggestion`
      : `${what}. Too few columns are known to describe people, so check that this one tells groups apart`;
    return attribute ? [{ column: name, attribute, reason, values, score: Number(areDates || !column.measures) }] : [];
  });
}

function explained({ attribute, reason }: Match): SuggestedAttribute {
  const { missingValues, separator } = attribute;
  const notes = [
    ...(separator ? ['Each option that it lists becomes a yes/no attribute'] : []),
    ...(missingValues
      ? [`${listOf(missingValues, quote)} ${missingValues.length > 1 ? 'count' : 'counts'} as missing`]
      : []),
  ];
  return { attribute, reason: `${[reason, ...notes].join('. ')}.` };
}

/** A few columns that describe people, for a first search whose gaps are worth reading. `columns` are those on offer. */
export function suggestAttributes(file: OpenFile, surveyed: readonly SurveyedColumn[]): Suggestion {
  const questions = checkboxQuestions(file, surveyed);
  const boxes = new Set(questions.flatMap((question) => question.columns));
  const columns = surveyed.filter(({ preview }) => !boxes.has(preview.name) && isStorable(preview.name));
  const matchesOf = (column: SurveyedColumn, trait: Trait): Match[] => {
    // Income is what such tables most often predict.
    const mayBeOutcome = trait.name === 'income' && (column === surveyed.at(-1) || column.preview.distinctValues < 3);
    const match = mayBeOutcome ? undefined : matchOf(column, trait, file.table.facts?.[column.position]?.aliases ?? []);
    return match && !SURE_OUTCOME.test(wordsOf(column.preview.name)) && !/predict/i.test(match.column) ? [match] : [];
  };
  const found: Match[] = [];
  const described = new Set<string>();
  for (const trait of TRAITS) {
    const asked = questions.flatMap(({ name, columns: own }): Match[] => {
      const reason = `${trait.name[0].toUpperCase()}${trait.name.slice(1)}, by its name`;
      return nameScore([name], trait.named)
        ? [{ column: name, attribute: { name }, reason, score: 1, values: 2 ** own.length }]
        : [];
    });
    const matches = [...columns.flatMap((column) => matchesOf(column, trait)), ...asked];
    for (const { column } of matches) described.add(column);
    const free = matches.filter(({ column }) => found.every((other) => other.column !== column));
    found.push(...free.sort((a, b) => b.score - a.score || a.values - b.values).slice(0, 1));
  }
  const outcome = outcomeOf(file, columns, ({ preview }) => described.has(preview.name));
  const chosen = found
    .sort((a, b) => Number(a.values > MANY_VALUES) - Number(b.values > MANY_VALUES))
    .slice(0, MOST_SUGGESTED);
  if (chosen.length < FEWEST_TRAITS) {
    const others = columns.filter((column) => column !== outcome && !described.has(column.preview.name));
    chosen.push(
      ...fillers(others)
        .sort((a, b) => b.score - a.score)
        .slice(0, FILLED - chosen.length),
    );
  }
  const placeOf = ({ column }: Match): number =>
    file.columns.names.indexOf(questions.find(({ name }) => name === column)?.columns[0] ?? column);
  return { attributes: chosen.sort((a, b) => placeOf(a) - placeOf(b)).map(explained), outcome: outcome?.preview.name };
}
