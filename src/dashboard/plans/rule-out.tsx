import { useRef, useState, type ReactNode } from 'react';
import { Pattern } from '../gaps/pattern.js';
import type { ConditionInput, PatternPartsFragment, PlanInputsFragment } from '../generated/graphql.js';
import { useAddRules } from '../rules/use-add-rules.js';
import { Checklist } from '../ui/checklist.js';
import { Dialog } from '../ui/dialog.js';
import { TextField } from '../ui/fields.js';
import { Form } from '../ui/form.js';
import { usePlanAgain } from './use-start-plan.js';

interface Props {
  plan: PlanInputsFragment;
  pattern: PatternPartsFragment;
  onClose: () => void;
}

const textOf = ({ attribute, value }: ConditionInput): string => `${attribute} = ${value}`;

/** Adds a rule against an item that nobody has seen, or against part of it, and plans again. */
export function RuleOut({ plan, pattern, onClose }: Props): ReactNode {
  const addRules = useAddRules();
  const planAgain = usePlanAgain(plan);
  const [reason, setReason] = useState('');
  const [kept, setKept] = useState(pattern.conditions.map(textOf));
  const conditions = pattern.conditions.filter((condition) => kept.includes(textOf(condition)));
  // If the rule is saved and the plan then refused, trying again must not add the rule twice.
  const saved = useRef<string>(null);

  async function submit(): Promise<void> {
    if (conditions.length === 0) throw new Error('Choose at least one value.');
    const clauses = conditions.map(({ attribute, value }) => ({ attribute, values: [value] }));
    if (saved.current !== JSON.stringify(clauses)) await addRules([{ description: reason.trim(), clauses }]);
    saved.current = JSON.stringify(clauses);
    await planAgain();
  }

  return (
    <Dialog title="Rule it out" onClose={onClose}>
      <Form submit="Add the rule and plan again" onSubmit={submit} onCancel={onClose}>
        <p>
          This adds a rule that the group below cannot exist. It holds for the whole dataset, and can be removed under
          Rules.
        </p>
        <div>
          <Pattern of={{ conditions }} />
        </div>
        {pattern.conditions.length > 2 && (
          <Checklist
            label="The values that cannot go together"
            choices={pattern.conditions.map(textOf)}
            value={kept}
            onChange={setKept}
          />
        )}
        <TextField label="Why it cannot exist" required value={reason} onChange={setReason} />
      </Form>
    </Dialog>
  );
}
