import type { ReactNode } from 'react';
import { useDataset } from '../datasets/dataset-context.js';
import { graphql } from '../generated/gql.js';
import type { RunSettingsFragment } from '../generated/graphql.js';
import { Select } from '../ui/fields.js';
import { count, plural, when } from '../ui/format.js';
import { ButtonLink, Empty } from '../ui/layout.js';
import { useParams } from '../ui/use-params.js';

graphql(`
  fragment RunSettings on Run {
    id
    createdAt
    attributes
    threshold
    thresholdRate
    maxLevel
    mupCount
    version {
      number
    }
  }
`);

/** A rate as a percentage, without the noise of multiplying in binary. */
export const asPercentage = (rate: number): number => Number((rate * 100).toPrecision(12));

export function describeRun({ version, threshold, thresholdRate, attributes, maxLevel }: RunSettingsFragment): string {
  const rate = thresholdRate === null ? '' : ` (${asPercentage(thresholdRate)}%)`;
  const cap = maxLevel === null ? '' : ` · up to level ${maxLevel}`;
  return `Version ${version.number} · threshold ${count(threshold)}${rate} · ${plural(attributes.length, 'attribute')}${cap}`;
}

/** The deepest level that a run searched. */
export const deepestLevel = ({ attributes, maxLevel }: RunSettingsFragment): number =>
  Math.min(attributes.length, maxLevel ?? Infinity);

/** The run that the address names in `run`, or else the latest that succeeded on the newest version with one. */
export function useChosenRun(): RunSettingsFragment | undefined {
  const { runs } = useDataset();
  const chosen = useParams().text('run');
  return runs.find(({ id }) => id === chosen) ?? runs.toSorted((a, b) => b.version.number - a.version.number)[0];
}

/** Chooses a run that succeeded, and keeps it in the address under `param`. */
export function RunSelect({
  label,
  value,
  param = 'run',
}: {
  label: string;
  value: string | undefined;
  param?: string;
}): ReactNode {
  const params = useParams();
  const options = useDataset().runs.map((run) => ({
    value: run.id,
    label: `${describeRun(run)} · ${when(run.createdAt)}`,
  }));
  return (
    <Select
      label={label}
      none={value ? undefined : 'Choose a run'}
      options={options}
      value={value}
      onChange={(id) => params.set({ [param]: id })}
    />
  );
}

export function NeedsRun(): ReactNode {
  return (
    <Empty title="Find the gaps first">
      This needs a finished run.
      <ButtonLink href={useDataset().path()}>Go to Gaps</ButtonLink>
    </Empty>
  );
}
