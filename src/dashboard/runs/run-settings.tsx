import type { ReactNode } from 'react';
import { useDataset } from '../datasets/dataset-context.js';
import { UNITS } from '../datasets/unit.js';
import { graphql } from '../generated/gql.js';
import type { RunSettingsFragment } from '../generated/graphql.js';
import { Select } from '../ui/fields.js';
import { asPercentage, plural, when } from '../ui/format.js';
import { ButtonLink, Empty } from '../ui/layout.js';
import { useParams } from '../ui/use-params.js';
import type { SearchSettings } from './run-form.js';

graphql(`
  fragment RunSettings on Run {
    id
    createdAt
    attributes
    threshold
    thresholdRate
    maxLevel
    mupCount
    exploratory
    version {
      number
      unit
      withdrawnAt
    }
  }
`);

export function describeRun(run: RunSettingsFragment): string {
  const { version, threshold, thresholdRate, attributes, maxLevel, exploratory } = run;
  const rate = thresholdRate === null ? '' : ` (${asPercentage(thresholdRate)}%)`;
  return [
    `Version ${version.number}`,
    `threshold ${UNITS[version.unit].of(threshold)}${rate}`,
    plural(attributes.length, 'attribute'),
    maxLevel !== null && `up to level ${maxLevel}`,
    exploratory && 'exploration',
    version.withdrawnAt && 'withdrawn',
  ]
    .filter(Boolean)
    .join(' · ');
}

/** What to give another run, so that it has this one's settings. */
export function settingsOf({ attributes, maxLevel, threshold, thresholdRate }: RunSettingsFragment): SearchSettings {
  return { attributes, maxLevel, ...(thresholdRate === null ? { threshold } : { thresholdRate }) };
}

/** The deepest level that a run searched. */
export const deepestLevel = ({ attributes, maxLevel }: RunSettingsFragment): number =>
  Math.min(attributes.length, maxLevel ?? Infinity);

/** The run that the address names in `run`, or else the latest on the newest version with one, the standard's first. */
export function useChosenRun(): RunSettingsFragment | undefined {
  const { runs } = useDataset();
  const chosen = useParams().text('run');
  const ranked = runs
    .filter(({ version }) => !version.withdrawnAt)
    .toSorted((a, b) => Number(a.exploratory) - Number(b.exploratory) || b.version.number - a.version.number);
  return runs.find(({ id }) => id === chosen) ?? ranked[0];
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
