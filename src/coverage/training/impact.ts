import type { CountTable } from '../count-table.js';
import { badInput } from '../errors.js';
import { ANY, type Attribute, type Pattern, patternText, requirePattern, requireValue, MISSING } from '../pattern.js';
import { seededRandom } from '../random.js';
import { DecisionTree } from './decision-tree.js';
import { moveRandomRows } from './sampling.js';
import { estimateOf, Scorecard, sumOf } from './scores.js';
import type { Estimate, ImpactRequest, ImpactResult } from './types.js';

const HELD_OUT_SHARE = 0.2;
const DEFAULT_INTERVALS = 8;
const MAX_REPEATS = 1000;
const MAX_STEPS = 100;
const MAX_LABEL_VALUES = 100;

interface CodedRequest {
  readonly group: Pattern;
  /** The codes of the label's values, but for the missing one. */
  readonly classes: readonly number[];
  readonly positive: number | undefined;
}

function codeRequest(request: ImpactRequest, labelled: readonly Attribute[]): CodedRequest {
  const { conditions, seed, repeats, steps, positiveLabel } = request;
  const label = labelled[labelled.length - 1];
  const name = JSON.stringify(label.name);
  const attributes = labelled.slice(0, -1);
  if (conditions.length === 0) throw badInput('The pattern is empty. Name the group by at least one condition.');
  if (conditions.some(({ attribute }) => attribute === label.name)) {
    throw badInput(`${name} is the label, so it cannot define the group. Use attributes of interest.`);
  }
  const group = requirePattern(conditions, attributes);
  if (!Number.isSafeInteger(seed)) throw badInput(`seed must be a whole number, not ${seed}.`);
  if (!(Number.isInteger(repeats) && repeats >= 2 && repeats <= MAX_REPEATS)) {
    throw badInput(`repeats must be a whole number from 2 to ${MAX_REPEATS}, not ${repeats}.`);
  }
  if (
    steps &&
    !(steps.length > 0 && steps.length <= MAX_STEPS && steps.every((rows) => Number.isSafeInteger(rows) && rows >= 0))
  ) {
    throw badInput(`steps must be 1 to ${MAX_STEPS} whole numbers of rows, none below 0.`);
  }
  const classes = [...label.values.keys()].filter((code) => label.values[code] !== MISSING);
  if (classes.length < 2 || classes.length > MAX_LABEL_VALUES) {
    throw badInput(
      `The label ${name} needs 2 to ${MAX_LABEL_VALUES} values and has ${classes.length}. Bin it, group it or choose another.`,
    );
  }
  if (positiveLabel === MISSING) throw badInput('Rows without a label are left out. Choose another positiveLabel.');
  const byDefault = classes.length === 2 ? classes[1] : undefined;
  return { group, classes, positive: positiveLabel == null ? byDefault : requireValue(positiveLabel, label) };
}

/** Refuses a request that cannot be measured, without looking at the counts. The label is the last attribute. */
export function checkImpactRequest(request: ImpactRequest, labelled: readonly Attribute[]): void {
  codeRequest(request, labelled);
}

/** The counts of the labelled rows inside the group and outside it. */
function divideRows({ attributes, columns, counts }: CountTable, group: Pattern): [Float64Array, Float64Array] {
  const labels = columns[columns.length - 1];
  const unlabelled = attributes[attributes.length - 1].values.indexOf(MISSING);
  const inGroup = (row: number): boolean => group.every((code, at) => code === ANY || columns[at][row] === code);
  const part = (inside: boolean): Float64Array =>
    counts.map((count, row) => (labels[row] !== unlabelled && inGroup(row) === inside ? count : 0));
  return [part(true), part(false)];
}

function stepsOf({ steps }: ImpactRequest, available: number): number[] {
  const even = Array.from({ length: DEFAULT_INTERVALS + 1 }, (_, at) =>
    Math.round((at / DEFAULT_INTERVALS) * available),
  );
  const sorted = [...new Set(steps ?? even)].sort((a, b) => a - b);
  if (sorted[sorted.length - 1] > available) {
    throw badInput(
      `A step asks for ${sorted.at(-1)} of the group's rows, but ${available} are left beside those held out. Use steps up to ${available}.`,
    );
  }
  return sorted;
}

/**
 * Trains a decision tree with more and more of a group's rows, over repeated random splits, and scores it on rows held
 * out. The label is the table's last attribute. Rows stay counts throughout, and one seed gives one result.
 */
export function measureImpact(
  labelled: CountTable,
  request: ImpactRequest,
  onProgress?: (share: number) => void,
): ImpactResult {
  const { group, classes, positive } = codeRequest(request, labelled.attributes);
  const label = labelled.attributes[labelled.attributes.length - 1];
  const labels = labelled.columns[labelled.columns.length - 1];
  const [members, others] = divideRows(labelled, group);
  const [groupRowCount, otherRowCount] = [sumOf(members), sumOf(others)];
  if (groupRowCount < 2) {
    throw badInput(
      `Measuring takes at least 2 labelled rows, and ${patternText(request.conditions)} has ${groupRowCount}. Choose a more general pattern.`,
    );
  }
  const heldOutRows = Math.max(1, Math.round(groupRowCount * HELD_OUT_SHARE));
  const steps = stepsOf(request, groupRowCount - heldOutRows);
  const random = seededRandom(request.seed);
  const tree = new DecisionTree(labelled);
  const cards = steps.map(() => ({ group: [] as Scorecard[], overall: [] as Scorecard[] }));

  for (let repeat = 0; repeat < request.repeats; repeat++) {
    const [withheld, training, testing] = [members.slice(), others.slice(), new Float64Array(members.length)];
    moveRandomRows(withheld, testing, heldOutRows, random);
    moveRandomRows(training, testing, Math.round(otherRowCount * HELD_OUT_SHARE), random);
    steps.forEach((rows, step) => {
      moveRandomRows(withheld, training, rows - (step > 0 ? steps[step - 1] : 0), random);
      const predictions = tree.predict(training, testing, classes[0]);
      const [ofGroup, overall] = [new Scorecard(label.values.length), new Scorecard(label.values.length)];
      testing.forEach((count, row) => {
        overall.record(labels[row], predictions[row], count);
        if (members[row] > 0) ofGroup.record(labels[row], predictions[row], count);
      });
      cards[step].group.push(ofGroup);
      cards[step].overall.push(overall);
      onProgress?.((repeat * steps.length + step + 1) / (request.repeats * steps.length));
    });
  }

  const estimate = (scored: readonly Scorecard[], score: (card: Scorecard) => number): Estimate =>
    estimateOf(scored.map(score), HELD_OUT_SHARE / (1 - HELD_OUT_SHARE));
  return {
    groupRowCount,
    heldOutRows,
    unlabelledRows: sumOf(labelled.counts) - groupRowCount - otherRowCount,
    positiveLabel: positive === undefined ? null : label.values[positive],
    points: steps.map((groupRows, step) => ({
      groupRows,
      groupAccuracy: estimate(cards[step].group, (card) => card.accuracy()),
      groupF1: estimate(cards[step].group, (card) => card.f1(positive)),
      overallAccuracy: estimate(cards[step].overall, (card) => card.accuracy()),
      overallF1: estimate(cards[step].overall, (card) => card.f1(positive)),
    })),
  };
}
