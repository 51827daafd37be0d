import type { Unit } from '../datasets/unit.js';
import type { MupStatus, RunSettingsFragment, RunStandingFragment } from '../generated/graphql.js';
import { deepestLevel } from './run-settings.js';

export const countOfStatus = ({ statuses }: Pick<RunStandingFragment, 'statuses'>, wanted: MupStatus): number =>
  statuses.find(({ status }) => status === wanted)?.mupCount ?? 0;

/** How deep a run is covered, without the word "level". */
export function verdictOf(run: RunSettingsFragment, standing: RunStandingFragment, unit: Unit): string {
  const level = standing.maxCoveredLevel ?? -1;
  const enough = unit.of(run.threshold);
  const settled = countOfStatus(standing, 'IMMATERIAL') + countOfStatus(standing, 'INFEASIBLE') > 0;
  if (level < 0) return `The whole dataset is too small: it has fewer than ${enough}.`;
  const complete = level >= deepestLevel(run);
  if (level === 0 && !complete) return `Some groups described by a single attribute have fewer than ${enough}.`;
  const subject =
    level === 0
      ? 'The dataset as a whole'
      : `Every group described by ${level === 1 ? 'a single attribute' : `up to ${level} attributes`}`;
  const covered = `${subject} has at least ${enough}${settled ? ', unless it is waived or impossible' : ''}.`;
  if (!complete) return `${covered} The open gaps begin where ${level + 1} attributes are combined.`;
  return level < run.attributes.length ? `${covered} Narrower groups were not searched.` : covered;
}
