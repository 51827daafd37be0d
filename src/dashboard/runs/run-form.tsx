import { useState, type ReactNode } from 'react';
import type { RunSettingsFragment } from '../generated/graphql.js';
import { Checklist } from '../ui/checklist.js';
import { optionsOf, Select, TextField } from '../ui/fields.js';
import { Form } from '../ui/form.js';
import { optionalNumber } from '../ui/format.js';
import { More } from '../ui/layout.js';
import { asPercentage, deepestLevel } from './run-settings.js';
import { useStartRun } from './use-start-run.js';

const UNITS = { rows: { label: 'rows' }, percent: { label: '% of all rows' } };
const USUAL_THRESHOLD = 30;

interface Props {
  version: { number: number; attributes: { name: string }[] };
  /** The run whose settings to start from. */
  like?: RunSettingsFragment;
  /** Whether to open on the settings that make a search smaller. */
  narrow?: boolean;
}

export function RunForm({ version, like, narrow }: Props): ReactNode {
  const start = useStartRun();
  const names = version.attributes.map(({ name }) => name);
  const [unit, setUnit] = useState<keyof typeof UNITS>(like?.thresholdRate ? 'percent' : 'rows');
  const [amount, setAmount] = useState(
    String(like?.thresholdRate ? asPercentage(like.thresholdRate) : (like?.threshold ?? USUAL_THRESHOLD)),
  );
  const [attributes, setAttributes] = useState(
    like?.attributes.every((name) => names.includes(name)) ? like.attributes : names,
  );
  const [maxLevel, setMaxLevel] = useState(String(like?.maxLevel ?? ''));

  async function submit(): Promise<void> {
    if (attributes.length === 0) throw new Error('Tick at least one attribute.');
    const threshold =
      unit === 'rows'
        ? { threshold: Number(amount) }
        : { thresholdRate: Number((Number(amount) / 100).toPrecision(12)) };
    await start({ version: version.number, attributes, maxLevel: optionalNumber(maxLevel), ...threshold });
  }

  return (
    <Form submit="Find gaps" onSubmit={submit}>
      <p className="muted">
        A group with fewer rows than the threshold is a gap. {USUAL_THRESHOLD} rows is a common rule of thumb; you can
        try another at any time.
      </p>
      <div className="fields">
        <TextField
          label="Threshold"
          type="number"
          required
          {...(unit === 'rows' ? { min: 1 } : { min: 0, max: 100, step: 'any' })}
          value={amount}
          onChange={setAmount}
        />
        <Select label="Counted in" options={optionsOf(UNITS)} value={unit} onChange={setUnit} />
      </div>
      <More title="Narrow the search" open={narrow || (like && deepestLevel(like) < names.length)}>
        <Checklist label="Attributes to combine" choices={names} value={attributes} onChange={setAttributes} />
        <TextField
          label="Combine at most this many at once"
          hint="The maximum level (maxLevel). With many attributes, 2 or 3 keeps the list short. Empty means no limit."
          type="number"
          min={0}
          value={maxLevel}
          onChange={setMaxLevel}
        />
      </More>
    </Form>
  );
}
