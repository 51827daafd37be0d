import { useState, type ReactNode } from 'react';
import { useData } from '../api/hooks.js';
import { useDataset } from '../datasets/dataset-context.js';
import { useUnit } from '../datasets/unit.js';
import { graphql } from '../generated/gql.js';
import type { RuleInput, SuggestionFragment } from '../generated/graphql.js';
import { Allowed } from '../shell/viewer.js';
import { Dialog } from '../ui/dialog.js';
import { ActionButton } from '../ui/form.js';
import { plural } from '../ui/format.js';
import { Card, More, Notice } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { useDismissals } from './dismissals.js';
import { RuleForm } from './rule-form.js';
import { ruleSentence, Violations } from './rule-note.js';
import { useAddRules } from './use-add-rules.js';

const SuggestedRulesQuery = graphql(`
  query SuggestedRules($run: ID!) {
    run(id: $run) {
      suggestedRules {
        ...Suggestion
      }
      version {
        dataset {
          oracle {
            rules {
              description
              clauses {
                attribute
                values
                negate
              }
            }
          }
        }
      }
    }
  }
  fragment Suggestion on SuggestedRule {
    key
    text
    reason
    mupCount
    violatingRows
    clauses {
      attribute
      values
      negate
    }
    violations(first: 20) {
      pattern {
        ...PatternParts
      }
      coverage
    }
  }
`);

const SHOWN_AT_FIRST = 3;

const toRule = ({ reason, clauses }: SuggestionFragment): RuleInput => ({ description: reason, clauses });

/** The rules that a run suggests, to accept, edit or dismiss. It shows nothing where there are none. */
export function SuggestedRulesCard({ run }: { run: string }): ReactNode {
  const result = useData(SuggestedRulesQuery, { run });
  const addRules = useAddRules();
  const [dismissed, setDismissed] = useDismissals(useDataset().id);
  const [editing, setEditing] = useState<SuggestionFragment>();
  const [accepted, setAccepted] = useState(0);
  const [showAll, setShowAll] = useState(false);
  const all = result.data?.run?.suggestedRules ?? [];
  const inForce = result.data?.run?.version.dataset.oracle?.rules ?? [];
  const offered = all.filter(({ key }) => !dismissed.includes(key));
  if (all.length === 0 && accepted === 0 && !result.error) return <div hidden aria-busy={result.fetching} />;

  async function accept(rules: RuleInput[]): Promise<void> {
    await addRules(rules);
    setAccepted((count) => count + 1);
    setEditing(undefined);
  }

  return (
    <Card
      title="Suggested rules"
      lead="These combinations may be impossible, or only very uncommon. Accept a rule only if you know that it is true: no plan will then ask for them."
    >
      {accepted > 0 && <Notice tone="good">Added {plural(accepted, 'rule')}.</Notice>}
      <Loaded result={result}>
        {() => (
          <ul className="entries" aria-label="Suggested rules">
            {offered.slice(0, showAll ? undefined : SHOWN_AT_FIRST).map((suggestion) => (
              <li key={suggestion.key} className="heading">
                <Suggestion of={suggestion} />
                <Allowed to="EXPERT">
                  <div className="row">
                    <ActionButton onClick={() => accept([toRule(suggestion)])}>Accept</ActionButton>
                    <button onClick={() => setEditing(suggestion)}>Edit</button>
                    <button onClick={() => setDismissed([...dismissed, suggestion.key])}>Dismiss</button>
                  </div>
                </Allowed>
              </li>
            ))}
          </ul>
        )}
      </Loaded>
      {!showAll && offered.length > SHOWN_AT_FIRST && (
        <button className="link" onClick={() => setShowAll(true)}>
          Show {offered.length - SHOWN_AT_FIRST} more
        </button>
      )}
      {offered.length < all.length && (
        <button className="link" onClick={() => setDismissed([])}>
          Bring back {plural(all.length - offered.length, 'suggestion')} dismissed in this browser
        </button>
      )}
      {editing && (
        <Dialog side title="Edit the suggested rule" onClose={() => setEditing(undefined)}>
          <RuleForm
            initial={toRule(editing)}
            others={inForce}
            position={inForce.length}
            onSave={(rules) => accept(rules.slice(-1))}
          />
        </Dialog>
      )}
    </Card>
  );
}

function Suggestion({ of: suggestion }: { of: SuggestionFragment }): ReactNode {
  const unit = useUnit();
  const { text, reason, mupCount, violatingRows } = suggestion;
  return (
    <div className="stack tight">
      <strong>{ruleSentence(suggestion, unit.one)}</strong>
      <p className="muted">
        {reason} It would settle {plural(mupCount, 'gap')}.
        {violatingRows === 0 && ' Nothing in the data contradicts it.'}
      </p>
      {violatingRows > 0 && (
        <More title={`${unit.of(violatingRows)} ${violatingRows === 1 ? 'contradicts' : 'contradict'} it`}>
          <Violations label={`${unit.Many} where ${text}`} rule={suggestion} />
        </More>
      )}
    </div>
  );
}
