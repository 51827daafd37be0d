import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useData } from '../api/hooks.js';
import { useDataset } from '../datasets/dataset-context.js';
import { useUnit } from '../datasets/unit.js';
import { graphql } from '../generated/gql.js';
import type { ConditionInput, GroupFindingFragment, RunSettingsFragment } from '../generated/graphql.js';
import { ShareNote, UNDER_REPRESENTED } from '../population/share-note.js';
import { Allowed } from '../shell/viewer.js';
import { Badge } from '../ui/badge.js';
import { about, count, pValue } from '../ui/format.js';
import { Loaded } from '../ui/loaded.js';
import { Table } from '../ui/table.js';
import { useParams } from '../ui/use-params.js';
import { DecisionForm } from './decision-form.js';
import { DecisionNote } from './decision-note.js';
import { GroupHistory } from './group-history.js';
import { encodePattern, Pattern } from './pattern.js';
import { KINDS, STATES, STATUSES, type Outcome } from './wording.js';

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
    kind
    expected
    pValue
    share {
      ...ShareFacts
    }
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
  onRecorded: (outcome: Outcome) => void;
  /** Called on following a link to another group. */
  onLeave: () => void;
}

export function GroupDetails({ run, conditions, onRecorded, onLeave }: Props): ReactNode {
  const { latest, path } = useDataset();
  const result = useData(GroupQuery, { run: run.id, pattern: conditions });
  const finding = result.data?.run?.finding;
  return (
    <Loaded result={result}>
      {() =>
        finding && (
          <>
            <Standing finding={finding} threshold={run.threshold} />
            <Allowed to="EXPERT">
              <DecisionForm groups={[finding]} version={run.version.number} onRecorded={onRecorded} />
            </Allowed>
            <Parents finding={finding} threshold={run.threshold} onLeave={onLeave} />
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
  const unit = useUnit();
  const { coverage, deficit, state, status, share, decision, ownDecision, rules } = finding;
  return (
    <div className="stack">
      <div className="row">
        {share?.underRepresented && <Badge of={UNDER_REPRESENTED} />}
        {(state !== 'COVERED' || !share?.underRepresented) && <Badge of={STATES[state]} />}
        {(state !== 'COVERED' || share?.underRepresented || status !== 'UNREVIEWED') && <Badge of={STATUSES[status]} />}
        <p>
          <strong>{unit.of(coverage)}</strong>
          {deficit > 0
            ? ` of the ${count(threshold)} needed: ${count(deficit)} short.`
            : `. The threshold is ${count(threshold)}.`}
        </p>
      </div>
      <Cause finding={finding} />
      {share && <ShareNote share={share} />}
      {rules.map(({ number, text, description }) => (
        <p key={number} className="inset">
          <strong>
            Rule {number}
            {description && ` (${description})`}
          </strong>{' '}
          rules out {unit.many} where {text}.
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

/** Why a gap is small. */
function Cause({ finding }: Pick<PartProps, 'finding'>): ReactNode {
  const { kind, expected, coverage } = finding;
  if (!kind || finding.pattern.conditions.length === 0) return null;
  return (
    <p>
      <strong>{KINDS[kind].label}.</strong>{' '}
      {expected === null || finding.pValue === null ? (
        KINDS[kind].hint
      ) : (
        <>
          From the sizes of the groups that it combines, <strong>{about(expected)}</strong> would be expected (
          {pValue(finding.pValue)}).{' '}
          {kind === 'THIN' &&
            `${coverage < expected ? 'Among so many groups, chance could explain this one.' : 'So it is small only because they are.'} That does not make it harmless.`}
        </>
      )}
    </p>
  );
}

function Parents({ finding: { parents }, threshold, onLeave }: PartProps & Pick<Props, 'onLeave'>): ReactNode {
  const params = useParams();
  const unit = useUnit();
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
              <Link href={params.href({ group: encodePattern(pattern.conditions) })} onClick={onLeave}>
                <Pattern of={pattern} />
              </Link>
            ),
          },
          { heading: unit.Many, numeric: true, cell: ({ coverage }) => count(coverage) },
          { heading: 'Enough?', numeric: true, cell: ({ coverage }) => (coverage >= threshold ? 'Yes' : 'No') },
        ]}
      />
    </div>
  );
}
