import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useDataset } from '../datasets/dataset-context.js';
import { useUnit } from '../datasets/unit.js';
import { graphql } from '../generated/gql.js';
import type { PlanFactsFragment } from '../generated/graphql.js';
import { Allowed } from '../shell/viewer.js';
import { ActionButton } from '../ui/form.js';
import { count, listOf, percent, plural } from '../ui/format.js';
import { ButtonLink, Card, Figures, NextStep, Notice } from '../ui/layout.js';
import { usePlanAgain } from './use-start-plan.js';

graphql(`
  fragment PlanFacts on Plan {
    ...PlanGoal
    ...PlanInputs
    sentences
    warnings
    targetsClosed
    rowsInWaivedGroups
    missedThreshold
    budgetCurve {
      budget
      targetsClosed
    }
    run {
      ...RunSettings
    }
    oracle {
      number
    }
    decisions(first: 1) {
      totalCount
    }
    targets(first: 1) {
      totalCount
    }
    overBudget: targets(first: 1, obstacle: [BUDGET]) {
      totalCount
    }
    outOfReach: targets(first: 1, obstacle: [POOL, POPULATION]) {
      totalCount
    }
    materialGapsLeftOpen(first: 1) {
      totalCount
    }
    excludedTargets(first: 1) {
      totalCount
    }
    fulfilment {
      version {
        number
      }
      share
      targetsCovered
      targetCount
    }
  }
`);

export function PlanSummary({ plan }: { plan: PlanFactsFragment }): ReactNode {
  const { path } = useDataset();
  const unit = useUnit();
  const { totalRows, costs, oracle, fulfilment, pool } = plan;
  const [headline, ...sentences] = plan.sentences;
  if (!headline) return <Warnings plan={plan} />;
  return (
    <div className="verdict">
      <Card title={headline.replace(/\.$/, '')} lead={sentences.join(' ')}>
        <Warnings plan={plan} />
        {fulfilment && (
          <Figures
            items={[
              [`Of the plan collected by version ${fulfilment.version.number}`, percent(fulfilment.share)],
              [
                `Groups with enough ${unit.many} in version ${fulfilment.version.number}`,
                `${count(fulfilment.targetsCovered)} of ${count(fulfilment.targetCount)}`,
              ],
            ]}
          />
        )}
        <small>
          Made with {plan.decisions.totalCount > 0 ? plural(plan.decisions.totalCount, 'decision') : 'no decisions'} and{' '}
          {oracle ? `rule set ${oracle.number}` : 'no rules'}. Later ones do not change it.
          {pool && ` The pool is version ${pool.number} of ${pool.dataset.name}.`}
          {costs.length > 0 &&
            ` Extra cost a ${unit.one}: ${listOf(costs.map(({ attribute, value, cost }) => `${count(cost)} for ${attribute} = ${value}`))}.`}
        </small>
        <Allowed to="EDITOR">
          <NextStep
            action={
              <ButtonLink href={path(`/reports?run=${plan.run.id}&plan=${plan.id}`)} primary>
                Publish a report
              </ButtonLink>
            }
          >
            put the gaps and this plan on record.
            {totalRows !== 0 && (
              <>
                {' '}
                Once you have the new {unit.many},{' '}
                <Link href={path('/versions/new?mode=append')}>add them to the dataset</Link>.
              </>
            )}
          </NextStep>
        </Allowed>
      </Card>
    </div>
  );
}

/** With a button for each that another plan would cure. */
function Warnings({ plan }: { plan: PlanFactsFragment }): ReactNode {
  const planAgain = usePlanAgain(plan);
  if (plan.warnings.length === 0) return null;
  const cures = [
    !!plan.rowsInWaivedGroups && !plan.avoidWaived && { label: 'Avoid waived groups', changes: { avoidWaived: true } },
    plan.missedThreshold !== null && { label: 'Hold the rate', changes: { holdRate: true } },
    plan.materialGapsLeftOpen.totalCount > 0 &&
      !plan.materialOnly && {
        label: 'Plan for the gaps that matter',
        changes: { materialOnly: true, representative: false, level: null, minValueCount: null },
      },
  ].filter((cure) => cure !== false);
  return (
    <Notice tone="warning">
      {plan.warnings.map((warning) => (
        <p key={warning}>{warning}</p>
      ))}
      {cures.length > 0 && (
        <Allowed to="EXPERT">
          <div className="row">
            {cures.map(({ label, changes }) => (
              <ActionButton key={label} onClick={() => planAgain(changes)}>
                {label}
              </ActionButton>
            ))}
          </div>
        </Allowed>
      )}
    </Notice>
  );
}
