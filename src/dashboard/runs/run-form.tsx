import { useState, type ReactNode } from 'react';
import { useUnit } from '../datasets/unit.js';
import type { RunStartInput } from '../generated/graphql.js';
import { Checklist } from '../ui/checklist.js';
import { TextField } from '../ui/fields.js';
import { Form } from '../ui/form.js';
import { optionalNumber } from '../ui/format.js';
import { More } from '../ui/layout.js';
import { thresholdChoiceOf, ThresholdFields, thresholdInputOf } from './threshold-fields.js';

export type SearchSettings = Pick<
  RunStartInput,
  'threshold' | 'thresholdRate' | 'marginOfError' | 'rareEventRate' | 'maxLevel'
> & { attributes?: string[] | null };

const LEVEL_FIELD = 'Combine at most this many at once';

/** A server's message about a search, with this form's label in place of the API's name. */
export const inFormWords = (message: string): string => message.replace(/\bmaxLevel\b/g, `“${LEVEL_FIELD}”`);

interface Props {
  /** The attributes to choose from. */
  attributes: { name: string }[];
  /** The settings to start from. */
  like?: SearchSettings | null;
  /** Whether to open on the settings that make a search smaller. */
  narrow?: boolean;
  submit?: string;
  onSubmit: (settings: SearchSettings) => Promise<void>;
  /** More fields. */
  children?: ReactNode;
}

/** The settings of a search, for one run or for the standard. */
export function RunForm({ like, narrow, submit = 'Find gaps', onSubmit, children, ...props }: Props): ReactNode {
  const names = props.attributes.map(({ name }) => name);
  const [threshold, setThreshold] = useState(thresholdChoiceOf(like));
  const initial = like?.attributes?.every((name) => names.includes(name)) ? like.attributes : names;
  const [attributes, setAttributes] = useState(initial);
  const [maxLevel, setMaxLevel] = useState(String(like?.maxLevel ?? ''));

  async function send(): Promise<void> {
    if (attributes.length === 0) throw new Error('Tick at least one attribute.');
    await onSubmit({ attributes, maxLevel: optionalNumber(maxLevel), ...thresholdInputOf(threshold) });
  }

  return (
    <Form submit={submit} onSubmit={send}>
      <p className="muted">A group with fewer {useUnit().many} than the threshold is a gap.</p>
      <ThresholdFields value={threshold} onChange={setThreshold} />
      <More title="Narrow the search" open={narrow || initial.length < names.length || like?.maxLevel != null}>
        <Checklist label="Attributes to combine" choices={names} value={attributes} onChange={setAttributes} />
        <TextField
          label={LEVEL_FIELD}
          hint="With many attributes, 2 or 3 keeps the search quick. Empty means no limit."
          type="number"
          min={0}
          value={maxLevel}
          onChange={setMaxLevel}
        />
      </More>
      {children}
    </Form>
  );
}
