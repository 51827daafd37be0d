import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useDataset } from '../datasets/dataset-context.js';
import { graphql } from '../generated/gql.js';
import type { PlanFactsFragment } from '../generated/graphql.js';
import { Allowed } from '../shell/viewer.js';
import { count, listOf, percent, plural } from '../ui/format.js';
import { ButtonLink, Card, Figures, NextStep } from '../ui/layout.js';

graphql(`
  fragment PlanFacts on Plan {
    ...PlanGoal
    lowerBound
    totalCost
    costLowerBound
    run {
      ...RunSettings
    }
    costs {
      attribute
      value
      cost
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
    excludedTargets(first: 1) {
      totalCount
    }
    fulfilment {
      version {
        number
      }
      rowsFulfilled
      share
      targetsCovered
      targetCount
    }
  }
`);

function howGood({ costs, totalRows, lowerBound, totalCost, costLowerBound }: PlanFactsFragment): string {
  if (totalRows === 0) return 'The goal is already met.';
  if (costs.length > 0) return `It costs ${count(totalCost)}. No plan can cost less than ${count(costLowerBound)}.`;
  if (lowerBound === null) return '';
  return totalRows === lowerBound
    ? 'No plan can reach this goal with fewer.'
    : `No plan can reach this goal with fewer than ${count(lowerBound)}.`;
}

export function PlanSummary({ plan }: { plan: PlanFactsFragment }): ReactNode {
  const { path } = useDataset();
  const { totalRows, costs, oracle, fulfilment } = plan;
  return (
    <div className="verdict">
      <Card title={totalRows ? `Collect ${plural(totalRows, 'row')}` : 'Nothing to collect'} lead={howGood(plan)}>
        <Figures
          items={[
            ['Groups brought up to the threshold', count(plan.targets.totalCount)],
            ['Groups left out as waived or impossible', count(plan.excludedTargets.totalCount)],
            !!fulfilment && [
              `Of the rows collected by version ${fulfilment.version.number}`,
              percent(fulfilment.share),
            ],
            !!fulfilment && [
              `Groups with enough rows in version ${fulfilment.version.number}`,
              `${count(fulfilment.targetsCovered)} of ${count(fulfilment.targetCount)}`,
            ],
          ]}
        />
        <small>
          Made with {plural(plan.decisions.totalCount, 'decision')} and{' '}
          {oracle ? `rule set ${oracle.number}` : 'no rules'}. Later ones do not change it.
          {plan.run.thresholdRate != null &&
            ' The threshold is a share of the rows, so collecting will raise it, and some groups may fall short again.'}
          {costs.length > 0 &&
            ` Extra cost a row: ${listOf(costs.map(({ attribute, value, cost }) => `${count(cost)} for ${attribute} = ${value}`))}.`}
        </small>
        <Allowed to="EDITOR">
          <NextStep
            action={
              <ButtonLink href={path(`/reports?run=${plan.run.id}&plan=${plan.id}`)} primary>
                Publish a report
              </ButtonLink>
            }
          >
            put the gaps and this plan on record. Once you have new rows,{' '}
            <Link href={path('/versions/new')}>import them as a new version</Link>.
          </NextStep>
        </Allowed>
      </Card>
    </div>
  );
}
