import type { ReactNode } from 'react';
import { useData, useMutate } from '../api/hooks.js';
import { useDataset } from '../datasets/dataset-context.js';
import { UnitContext, UNITS } from '../datasets/unit.js';
import { graphql } from '../generated/gql.js';
import { describeRun } from '../runs/run-settings.js';
import { DownloadButton } from '../ui/form.js';
import { Job } from '../ui/job.js';
import { NotFound, Page } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { BudgetCurve } from './budget-curve.js';
import { ExcludedTargets } from './excluded-targets.js';
import { OpenTargets } from './open-targets.js';
import { describeGoal } from './plan-goal.js';
import { PlanItems } from './plan-items.js';
import { PlanSummary } from './plan-summary.js';

const PlanQuery = graphql(`
  query Plan($id: ID!) {
    plan(id: $id) {
      ...PlanFacts
      status
      progress
      error
      run {
        version {
          unit
          dataset {
            name
          }
        }
      }
    }
  }
`);

const PlanUpdates = graphql(`
  subscription PlanUpdates($id: ID!) {
    job: planUpdated(id: $id) {
      status
      progress
    }
  }
`);

const CancelPlan = graphql(`
  mutation CancelPlan($id: ID!) {
    planCancel(input: { id: $id }) {
      plan {
        id
      }
    }
  }
`);

export function PlanView({ id }: { id: string }): ReactNode {
  const { name } = useDataset();
  const cancel = useMutate(CancelPlan);
  return (
    <Loaded result={useData(PlanQuery, { id })}>
      {({ plan }) =>
        plan?.run.version.dataset.name === name ? (
          <Page
            title="Plan"
            lead={`${describeGoal(plan)} · ${describeRun(plan.run)}`}
            actions={
              plan.targetsClosed !== null && (
                <DownloadButton path={`/plans/${id}.csv`} name={`${name}-plan.csv`}>
                  Download CSV
                </DownloadButton>
              )
            }
          >
            <Job job={plan} doing="Planning" updates={PlanUpdates} onCancel={() => cancel({ id })}>
              <UnitContext key={plan.id} value={UNITS[plan.run.version.unit]}>
                <PlanSummary plan={plan} />
                {!!plan.targetsClosed && <PlanItems plan={plan} />}
                {plan.budgetCurve.some(({ targetsClosed }) => targetsClosed > 0) && <BudgetCurve plan={plan} />}
                <OpenTargets plan={plan} />
                {plan.excludedTargets.totalCount > 0 && <ExcludedTargets plan={id} />}
              </UnitContext>
            </Job>
          </Page>
        ) : (
          <NotFound what="plan" />
        )
      }
    </Loaded>
  );
}
