import { definitionsOf } from '../datasets/version.js';
import type { DatasetVersion, Run } from '../db/generated/client.js';
import type { AttributeDefinition } from '../../ingest/types.js';
import type { RunView } from '../runs/view.js';

/** What gives an attribute's values their meaning. Its column and declared values do not. */
function meaningOf({ bins, groups = [] }: AttributeDefinition): string {
  const grouped = groups.flatMap(({ label, values }) =>
    values.filter((value) => value !== label).map((value) => JSON.stringify([label, value])),
  );
  return JSON.stringify([bins?.cuts, bins?.labels, grouped.sort()]);
}

/** The run's attributes that another version lacks, or bins or groups differently. */
export function incomparableAttributes(view: RunView, other: DatasetVersion): string[] {
  const [own, others] = [view.version, other].map(
    (version) => new Map(definitionsOf(version).map((definition) => [definition.name, meaningOf(definition)])),
  );
  return view.run.attributes.filter((name) => own.get(name) !== others.get(name));
}

const DESCRIPTIONS: Record<string, (run: Run) => string> = {
  attributes: ({ attributes }) => JSON.stringify(attributes.toSorted()),
  threshold: ({ threshold, thresholdRate }) => (thresholdRate === null ? `${threshold}` : `a rate of ${thresholdRate}`),
  // A cap at or above the number of attributes caps nothing.
  maxLevel: ({ maxLevel, attributes }) => (maxLevel === null || maxLevel >= attributes.length ? 'none' : `${maxLevel}`),
};

/** In words. Empty where the two runs' MUPs can be compared. The algorithm makes no difference to a result. */
export function differencesInSettings(one: RunView, other: RunView): string[] {
  const differences = Object.entries(DESCRIPTIONS).flatMap(([name, describe]) =>
    describe(one.run) === describe(other.run) ? [] : [`${name} (${describe(one.run)} against ${describe(other.run)})`],
  );
  const redefined = incomparableAttributes(one, other.version).filter((name) => other.run.attributes.includes(name));
  return [...differences, ...redefined.map((name) => `the bins or groups of ${JSON.stringify(name)}`)];
}
