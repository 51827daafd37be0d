import { DEFAULT_PROGRESS_LEVEL } from '../comparison/progress.js';
import { badInput } from '../errors.js';
import { patternKey } from '../pattern.js';
import { Representation } from '../representation/representation.js';
import { isOpenCode } from '../statuses/types.js';
import { countOf, formatCount, formatShare, listOf, pluralOf, unitsOf } from '../wording.js';
import { namesOf, rareCandidates, unexpectedCandidates } from './highlights/gap-sentences.js';
import { openGapsOf } from './highlights/open-gaps.js';
import { largestGapCandidates, shortfallCandidates } from './highlights/population-sentences.js';
import { coveredCandidates, dependenceCandidates, materialCandidates, tooFewText } from './highlights/run-sentences.js';
import { thinCandidates } from './highlights/thin-sentences.js';
import {
  type Candidate,
  type Highlight,
  type HighlightTopic,
  MOST_PATTERNS,
  type OpenGap,
} from './highlights/types.js';
import { tallyKinds } from './kinds.js';
import type { RunGaps } from './types.js';

export { type Dependency, dependenciesOf } from './dependencies.js';
export type { Highlight, HighlightTopic };

/** What is left of a candidate's worth for each thing that it has in common with an earlier highlight. */
const SAME_TOPIC = 0.75;
const SAME_ATTRIBUTE = 0.75;
const SAME_VALUE = 0.4;
const SAME_THEME = 0.4;

function worthAfter(said: Candidate, other: Candidate): number {
  const attributes = other.attributes.filter((name) => said.attributes.includes(name));
  const values = (other.patterns.at(0) ?? []).filter(({ attribute, value }) =>
    said.patterns.at(0)?.some((named) => named.attribute === attribute && named.value === value),
  );
  return (
    (other.topic === said.topic ? SAME_TOPIC : 1) *
    (other.theme !== undefined && other.theme === said.theme ? SAME_THEME : 1) *
    SAME_ATTRIBUTE ** attributes.length *
    SAME_VALUE ** values.length
  );
}

export const representationOf = (gaps: RunGaps): Representation | undefined =>
  gaps.population && new Representation({ ...gaps, population: gaps.population });

function candidatesOf(gaps: RunGaps, representation?: Representation): Candidate[] {
  const { mups, statuses, population, unit } = gaps;
  const told = materialCandidates(gaps, representation);
  const isAnyOpen = told.length > 0 || statuses.some(isOpenCode);
  if (representation && population)
    told.push(...shortfallCandidates(representation, population.floor, told.at(0)?.patterns[0], unit));
  if (mups.levelCounts[0] > 0 && isOpenCode(statuses[0])) {
    return [{ topic: 'RARE', text: tooFewText(gaps), patterns: [[]], score: Infinity, attributes: [] }, ...told];
  }
  const open = openGapsOf(gaps, new Set(told.flatMap(({ patterns }) => patterns.map(patternKey))), representation);
  const all = Object.values(open).flat();
  const dependences = dependenceCandidates(gaps, all);
  const largest = largestGapCandidates(all, unit);
  // The gaps of an attribute that could be dropped have that for their cause, and mostly repeat its twin's.
  const dropped = new Set(dependences.map(({ attributes }) => attributes[0]));
  const [rare, unexpected, thin] = [open.RARE, open.UNEXPECTED, open.THIN].map((list: OpenGap[]) =>
    list.filter(
      ({ conditions }) =>
        !namesOf(conditions).some((name) => dropped.has(name)) &&
        (conditions.length === 1 || conditions !== largest.at(0)?.patterns[0]),
    ),
  );
  return [
    ...told,
    ...dependences,
    ...largest.filter(({ patterns }) => patterns[0].length > 1),
    ...rareCandidates(rare, gaps),
    ...unexpectedCandidates(unexpected, gaps),
    ...thinCandidates(thin, open.UNEXPECTED, gaps),
    ...coveredCandidates(gaps, isAnyOpen),
  ];
}

/**
 * The few sentences that a run opens on, one for each cause, under today's statuses. Each is the best of those left,
 * counting for less what repeats an earlier one, so a shorter list is the start of a longer one.
 */
export function highlightsOf(gaps: RunGaps, first = 5, representation = representationOf(gaps)): Highlight[] {
  if (!(Number.isInteger(first) && first >= 0))
    throw badInput(`first must be a whole number of at least 0, not ${first}.`);
  let left = candidatesOf(gaps, representation).map((candidate) => ({ candidate, worth: candidate.score }));
  const chosen: Candidate[] = [];
  while (chosen.length < first && left.length > 0) {
    const best = left.reduce((bestAt, { worth }, at) => (worth > left[bestAt].worth ? at : bestAt), 0);
    const said = left.splice(best, 1)[0].candidate;
    chosen.push(said);
    left = left.filter(({ candidate }) => said.cause === undefined || candidate.cause !== said.cause);
    for (const other of left) other.worth *= worthAfter(said, other.candidate);
  }
  return chosen.map(({ topic, text, otherText = text, patterns }, at) => {
    const alike = chosen.slice(0, at).filter((earlier) => earlier.topic === topic && earlier.otherText !== undefined);
    return { topic, text: alike.length % 2 === 0 ? text : otherText, patterns: patterns.slice(0, MOST_PATTERNS) };
  });
}

/** The level of the share in gaps that leads a run and its trend: every gap that the run looked for. */
export const headlineLevelOf = ({ maxLevel, review }: Pick<RunGaps, 'maxLevel' | 'review'>): number =>
  Math.min(maxLevel ?? Infinity, review.runAttributes.length);

export const shareInGapsText = (share: number, unit?: RunGaps['unit']): string =>
  `${formatShare(share).replace(/^\p{Ll}/u, (letter) => letter.toUpperCase())} of the people that this data is meant for are in a group with too few ${unit === 'person' ? 'people in the data' : 'rows'}.`;

/** The line above the highlights: the share of the population in gaps where that is known, or else the open gaps. */
export function headlineOf(gaps: RunGaps, representation = representationOf(gaps)): string {
  const { mups, kinds, statuses, threshold, unit } = gaps;
  const share = representation?.shareInGaps(headlineLevelOf(gaps));
  if (share != null) {
    // Deep gaps hold many people in any table of many attributes, so the general ones are told apart.
    const general = formatShare(representation?.shareInGaps(DEFAULT_PROGRESS_LEVEL) ?? share);
    const aside =
      general === formatShare(share)
        ? ''
        : ` For groups of up to ${DEFAULT_PROGRESS_LEVEL} attributes, it is ${general}.`;
    return shareInGapsText(share, unit) + aside;
  }
  if (mups.levelCounts[0] > 0 && isOpenCode(statuses[0]))
    return `The data has too few ${pluralOf(unit)} for any group to have enough.`;
  const [rare, unexpected, thin] = tallyKinds(kinds, statuses).map(({ openCount }) => openCount);
  const notable = [
    rare > 0 && countOf(rare, 'rare value'),
    unexpected > 0 && countOf(unexpected, 'unexpected gap'),
  ].filter((part) => part !== false);
  const small = `below ${unitsOf(threshold, unit)}`;
  if (notable.length > 0) {
    const rest = thin > 0 ? ` ${formatCount(thin)} more ${thin === 1 ? 'gap is' : 'gaps are'} thin.` : '';
    return `${listOf(notable)} ${rare + unexpected === 1 ? 'stands' : 'stand'} out among the groups ${small}.${rest}`;
  }
  if (thin > 0)
    return `${countOf(thin, 'thin gap')} ${thin === 1 ? 'is' : 'are'} ${small}, and no open gap is rare or unexpected.`;
  const material = materialCandidates(gaps, representation).at(0)?.patterns.length ?? 0;
  return material > 0
    ? `${countOf(material, 'material gap')} ${material === 1 ? 'is' : 'are'} still open.`
    : `No gap is open at a threshold of ${unitsOf(threshold, unit)}.`;
}
