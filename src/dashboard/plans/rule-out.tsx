import { useRef, useState, type ReactNode } from 'react';
import { useMutate } from '../api/hooks.js';
import { useDataset } from '../datasets/dataset-context.js';
import { RecordDecisions } from '../gaps/decision-form.js';
import { Pattern } from '../gaps/pattern.js';
import type { ConditionInput, PatternPartsFragment, PlanInputsFragment } from '../generated/graphql.js';
import { useAddRules } from '../rules/use-add-rules.js';
import { Checklist } from '../ui/checklist.js';
import { Dialog } from '../ui/dialog.js';
import { optionsOf, Radios, TextField } from '../ui/fields.js';
import { Form } from '../ui/form.js';
import { usePlanAgain } from './use-start-plan.js';

interface Props {
  plan: PlanInputsFragment;
  pattern: PatternPartsFragment;
  onClose: () => void;
}

const textOf = ({ attribute, value }: ConditionInput): string => `${attribute} = ${value}`;

const GROUNDS = {
  rule: {
    label: 'It cannot exist',
    hint: 'Adds a rule for the whole dataset, which can be removed under Rules.',
    submit: 'Add the rule and plan again',
    why: 'Why it cannot exist',
  },
  waiver: {
    label: 'It is too hard to find',
    hint: 'Waives it and its parts, in place of any decision of yours on it. Broader gaps stay open.',
    submit: 'Waive it and plan again',
    why: 'Why it can stay small',
  },
};

/** Keeps an item that nobody has seen, or part of it, out of the plan by a rule or a waiver, and plans again. */
export function RuleOut({ plan, pattern, onClose }: Props): ReactNode {
  const addRules = useAddRules();
  const record = useMutate(RecordDecisions);
  const dataset = useDataset().name;
  const planAgain = usePlanAgain(plan);
  const [ground, setGround] = useState<keyof typeof GROUNDS>('rule');
  const [reason, setReason] = useState('');
  const [kept, setKept] = useState(pattern.conditions.map(textOf));
  const conditions = pattern.conditions.filter((condition) => kept.includes(textOf(condition)));
  // If it is saved and the plan then refused, trying again must not save it twice.
  const saved = useRef<string>(null);

  async function save(): Promise<void> {
    if (ground === 'rule') {
      const clauses = conditions.map(({ attribute, value }) => ({ attribute, values: [value] }));
      await addRules([{ description: reason.trim(), clauses }]);
    } else {
      await record({
        input: { dataset, decisions: [{ pattern: conditions, verdict: 'IMMATERIAL', rationale: reason }] },
      });
    }
  }

  async function submit(): Promise<void> {
    if (conditions.length === 0) throw new Error('Choose at least one value.');
    const change = JSON.stringify([ground, conditions]);
    if (saved.current !== change) await save();
    saved.current = change;
    await planAgain(ground === 'waiver' ? { avoidWaived: true } : {});
  }

  return (
    <Dialog title="Rule it out" onClose={onClose}>
      <Form submit={GROUNDS[ground].submit} onSubmit={submit} onCancel={onClose}>
        <div>
          <Pattern of={{ conditions }} />
        </div>
        {pattern.conditions.length > 2 && (
          <Checklist
            label="The values not to ask for together"
            choices={pattern.conditions.map(textOf)}
            value={kept}
            onChange={setKept}
          />
        )}
        <Radios label="Why leave this group out?" options={optionsOf(GROUNDS)} value={ground} onChange={setGround} />
        <TextField label={GROUNDS[ground].why} required value={reason} onChange={setReason} />
      </Form>
    </Dialog>
  );
}
