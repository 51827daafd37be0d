import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useData } from '../api/hooks.js';
import { useDataset } from '../datasets/dataset-context.js';
import { graphql } from '../generated/gql.js';
import type { ConditionInput, GroupFindingFragment, RunSettingsFragment } from '../generated/graphql.js';
import { Allowed } from '../shell/viewer.js';
import { Badge } from '../ui/badge.js';
import { count, plural } from '../ui/format.js';
import { Loaded } from '../ui/loaded.js';
import { Table } from '../ui/table.js';
import { useParams } from '../ui/use-params.js';
import { DecisionForm } from './decision-form.js';
import { DecisionNote } from './decision-note.js';
import { GroupHistory } from './group-history.js';
import { encodePattern, Pattern } from './pattern.js';
import { STATES, STATUSES } from './wording.js';

const GroupQuery = graphql(`
  query Group($run: ID!, $pattern: [ConditionInput!]!) {
    run(id: $run) {
      finding(pattern: $pattern) {
        ...GroupFinding
      }
    }
  }
  fragment GroupFinding on Finding {
    pattern {
      ...PatternParts
    }
    coverage
    deficit
    state
    status
    decision {
      ...DecisionFacts
    }
    ownDecision {
      id
      verdict
    }
    rules {
      number
      text
      description
    }
    parents {
      pattern {
        ...PatternParts
      }
      coverage
    }
  }
`);

interface Props {
  run: RunSettingsFragment;
  conditions: ConditionInput[];
  confirmation: ReactNode;
  onRecorded: () => void;
}

export function GroupDetails({ run, conditions, confirmation, onRecorded }: Props): ReactNode {
  const { latest, path } = useDataset();
  const result = useData(GroupQuery, { run: run.id, pattern: conditions });
  const finding = result.data?.run?.finding;
  return (
    <Loaded result={result}>
      {() =>
        finding && (
          <>
            <Standing finding={finding} threshold={run.threshold} />
            {confirmation}
            <Allowed to="EXPERT">
              <DecisionForm groups={[finding]} version={run.version.number} onRecorded={onRecorded} />
            </Allowed>
            <Parents finding={finding} threshold={run.threshold} />
            <GroupHistory run={run.id} conditions={conditions} />
            {latest.label && finding.coverage > 0 && (
              <Allowed to="EXPERT">
                <Link href={path(`/impact?${new URLSearchParams({ group: encodePattern(conditions) })}`)}>
                  Measure what a lack of this group costs a model
                </Link>
              </Allowed>
            )}
          </>
        )
      }
    </Loaded>
  );
}

interface PartProps {
  finding: GroupFindingFragment;
  threshold: number;
}

function Standing({ finding, threshold }: PartProps): ReactNode {
  const { coverage, deficit, state, status, decision, ownDecision, rules } = finding;
  return (
    <div className="stack">
      <div className="row">
        <Badge of={STATES[state]} />
        {(state !== 'COVERED' || status !== 'UNREVIEWED') && <Badge of={STATUSES[status]} />}
        <p>
          <strong>{plural(coverage, 'row')}</strong> of the {count(threshold)} needed
          {deficit > 0 && `: ${count(deficit)} short`}.
        </p>
      </div>
      {rules.map(({ number, text, description }) => (
        <p key={number} className="inset">
          <strong>
            Rule {number}
            {description && ` (${description})`}
          </strong>{' '}
          rules out rows where {text}.
        </p>
      ))}
      {decision && (
        <div className="inset stack tight">
          {decision.id !== ownDecision?.id && (
            <p>
              Decided for the broader group <Pattern of={decision.pattern} />
            </p>
          )}
          <DecisionNote decision={decision} />
        </div>
      )}
    </div>
  );
}

function Parents({ finding: { parents }, threshold }: PartProps): ReactNode {
  const params = useParams();
  if (parents.length === 0) return null;
  return (
    <div className="stack tight">
      <h3>The broader groups that it belongs to</h3>
      <Table
        label="Broader groups"
        rows={parents}
        columns={[
          {
            heading: 'Group',
            cell: ({ pattern }) => (
              <Link href={params.href({ group: encodePattern(pattern.conditions) })}>
                <Pattern of={pattern} />
              </Link>
            ),
          },
          { heading: 'Rows', numeric: true, cell: ({ coverage }) => count(coverage) },
          { heading: 'Enough?', numeric: true, cell: ({ coverage }) => (coverage >= threshold ? 'Yes' : 'No') },
        ]}
      />
    </div>
  );
}
