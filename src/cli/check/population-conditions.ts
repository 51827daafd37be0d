import { badInput } from '../../coverage/errors.js';
import { isOpen } from '../../coverage/statuses/types.js';
import { countOf, formatCount } from '../../coverage/wording.js';
import { countMups, type Findings, firstMups, type Representation } from '../findings.js';
import { asGap, type ConditionFlags, OPEN, type Outcome, scopeOf } from './outcome.js';

function maxOpenShortfalls(
  { summary }: Findings,
  { shortfalls, shortfallLevel }: Representation,
  required: number,
  limit: number,
): Outcome {
  const open = shortfalls.filter(({ status }) => isOpen(status));
  const passed = open.length <= required;
  if (passed && shortfallLevel < Math.min(summary.maxLevel ?? Infinity, summary.attributes.length)) {
    throw badInput(
      `Above level ${shortfallLevel} there are too many groups to test for shortfalls. Give --max-level ${shortfallLevel}.`,
    );
  }
  const offenders = (passed ? [] : open).map(({ pattern, coverage, expected }) => ({
    pattern,
    level: Object.keys(pattern).length,
    coverage,
    deficit: Math.round(expected - coverage),
    expected,
  }));
  return {
    condition: 'max-open-shortfalls',
    passed,
    required,
    actual: open.length,
    message: `${countOf(open.length, 'open shortfall')}${scopeOf(summary)}; the most allowed is ${formatCount(required)}.`,
    offenderCount: offenders.length,
    offenders: offenders.slice(0, limit),
  };
}

async function maxShareInGaps(
  findings: Findings,
  { shareInGaps: actual }: Representation,
  required: number,
  limit: number,
): Promise<Outcome> {
  if (actual === null) {
    throw badInput(
      'The share in gaps needs one table of the population with all of the attributes. Add one, or search fewer --attributes.',
    );
  }
  // A sum of weights can land a hair above the share that it equals.
  const passed = actual <= required * (1 + 1e-12);
  const percent = (share: number): string => `${Number((100 * share).toPrecision(4))}%`;
  return {
    condition: 'max-share-in-gaps',
    passed,
    required,
    actual,
    message: `${percent(actual)} of the population is in an open gap${scopeOf(findings.summary)}; the most allowed is ${percent(required)}.`,
    offenderCount: passed ? 0 : countMups(findings.summary, OPEN),
    offenders: (await firstMups(findings, { ...OPEN, orderBy: 'PRIORITY' }, passed ? 0 : limit)).map(asGap),
  };
}

export async function judgeRepresentation(
  findings: Findings,
  flags: ConditionFlags,
  limit: number,
): Promise<Outcome[]> {
  const { maxOpenShortfalls: shortfalls, maxShareInGaps: share } = flags;
  if (shortfalls === undefined && share === undefined) return [];
  const representation = await findings.representation();
  if (!representation) {
    const flag = shortfalls === undefined ? '--max-share-in-gaps' : '--max-open-shortfalls';
    throw badInput(`${flag} needs a population. Give a file --population, or a dataset "lacuna population set".`);
  }
  return [
    ...(shortfalls === undefined ? [] : [maxOpenShortfalls(findings, representation, shortfalls, limit)]),
    ...(share === undefined ? [] : [await maxShareInGaps(findings, representation, share, limit)]),
  ];
}
