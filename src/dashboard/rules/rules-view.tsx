import { useState, type ReactNode } from 'react';
import { explainConflict } from '../api/errors.js';
import { useData, useMutate } from '../api/hooks.js';
import { useDataset } from '../datasets/dataset-context.js';
import { useUnit } from '../datasets/unit.js';
import { graphql } from '../generated/gql.js';
import type { RuleFactsFragment, RuleInput, RulesQuery as RulesData } from '../generated/graphql.js';
import { useChosenRun } from '../runs/run-settings.js';
import { Allowed } from '../shell/viewer.js';
import { Dialog } from '../ui/dialog.js';
import { Form } from '../ui/form.js';
import { when } from '../ui/format.js';
import { ButtonLink, Card, Empty, Page } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { RuleForm } from './rule-form.js';
import { RuleNote } from './rule-note.js';
import { RuledOut, useRulePreview } from './ruled-out.js';
import { SuggestedRulesCard } from './suggested-rules-card.js';

const RulesQuery = graphql(`
  query Rules($dataset: String!) {
    dataset(name: $dataset) {
      oracle {
        number
        author
        createdAt
        rules {
          ...RuleFacts
        }
      }
    }
  }
`);

const SaveRules = graphql(`
  mutation SaveRules($input: OracleUpdateInput!) {
    oracleUpdate(input: $input) {
      oracle {
        id
      }
    }
  }
`);

const CONFLICT =
  'Someone else changed the rules just now, so nothing was saved. Their change has been loaded: save again to make yours on top of it.';

const toInput = ({ description, clauses }: RuleFactsFragment): RuleInput => ({ description, clauses });

/** Rules are told apart by content, because someone else's change can renumber them. */
const isSame = (a: RuleFactsFragment, b: RuleFactsFragment | undefined): boolean =>
  a.text === b?.text && a.description === b.description;

export function RulesView(): ReactNode {
  const result = useData(RulesQuery, { dataset: useDataset().name });
  return <Loaded result={result}>{({ dataset }) => <RulesPage oracle={dataset?.oracle ?? null} />}</Loaded>;
}

function RulesPage({ oracle }: { oracle: NonNullable<RulesData['dataset']>['oracle'] }): ReactNode {
  const { name, path } = useDataset();
  const run = useChosenRun();
  const unit = useUnit();
  const saveRules = useMutate(SaveRules);
  const [task, setTask] = useState<{ rule?: RuleFactsFragment; removing?: boolean }>();
  const rules = oracle?.rules ?? [];
  const position = rules.findIndex((rule) => isSame(rule, task?.rule));
  const others = rules.filter((_, index) => index !== position).map(toInput);
  const close = (): void => setTask(undefined);

  async function save(rules: RuleInput[]): Promise<void> {
    await saveRules({ input: { dataset: name, rules, supersedes: oracle?.number ?? 0 } }).catch(
      explainConflict(CONFLICT),
    );
    close();
  }

  return (
    <Page
      title="Rules"
      lead="A rule names a combination that cannot exist, such as a married child. A gap that only such combinations could fill is marked impossible, and no plan will ask for it."
      actions={
        <Allowed to="EXPERT">
          <button className="primary" onClick={() => setTask({})}>
            Add a rule
          </button>
        </Allowed>
      }
    >
      {run && <SuggestedRulesCard run={run.id} />}
      {oracle && rules.length > 0 ? (
        <>
          <Card
            title="Rules in force"
            lead={`Rule set ${oracle.number}, saved by ${oracle.author}, ${when(oracle.createdAt)}`}
          >
            <ul className="entries">
              {rules.map((rule) => (
                <li key={rule.number} className="heading">
                  <RuleNote rule={rule} />
                  <Allowed to="EXPERT">
                    <div className="row">
                      <button aria-label={`Edit rule ${rule.number}`} onClick={() => setTask({ rule })}>
                        Edit
                      </button>
                      <button
                        aria-label={`Remove rule ${rule.number}`}
                        onClick={() => setTask({ rule, removing: true })}
                      >
                        Remove
                      </button>
                    </div>
                  </Allowed>
                </li>
              ))}
            </ul>
          </Card>
          <Card title="What they rule out" actions={<ButtonLink href={path()}>Back to the gaps</ButtonLink>}>
            <Effect rules={rules.map(toInput)} />
          </Card>
        </>
      ) : (
        <Card>
          <Empty title="No rules yet">Every combination of values counts as possible.</Empty>
        </Card>
      )}
      {task?.removing && task.rule && (
        <Dialog title="Remove this rule?" onClose={close}>
          <Form submit="Remove rule" onSubmit={() => save(others)} onCancel={close}>
            <p>
              {unit.Many} where {task.rule.text} will count as possible again. Published reports do not change.
            </p>
          </Form>
        </Dialog>
      )}
      {task && !task.removing && (
        <Dialog side title={task.rule ? 'Edit the rule' : 'Add a rule'} onClose={close}>
          <RuleForm
            initial={task.rule}
            others={others}
            position={position < 0 ? others.length : position}
            onSave={save}
          />
        </Dialog>
      )}
    </Page>
  );
}

function Effect({ rules }: { rules: RuleInput[] }): ReactNode {
  return (
    <Loaded result={useRulePreview(rules)}>
      {({ dataset }) => dataset && <RuledOut preview={dataset.oraclePreview} />}
    </Loaded>
  );
}
