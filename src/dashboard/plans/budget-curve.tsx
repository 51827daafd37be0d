import { dot, lineY, ruleY, text } from '@observablehq/plot';
import type { ReactNode } from 'react';
import { useUnit } from '../datasets/unit.js';
import type { PlanFactsFragment } from '../generated/graphql.js';
import { Allowed } from '../shell/viewer.js';
import { Chart, wholeTicks } from '../ui/chart.js';
import { ActionButton } from '../ui/form.js';
import { count } from '../ui/format.js';
import { Card, More } from '../ui/layout.js';
import { Table } from '../ui/table.js';
import { usePlanAgain } from './use-start-plan.js';

export function BudgetCurve({ plan }: { plan: PlanFactsFragment }): ReactNode {
  const unit = useUnit();
  const planAgain = usePlanAgain(plan);
  const points = plan.budgetCurve;
  const most = Math.max(...points.map(({ targetsClosed }) => targetsClosed));
  const enough = points.find(({ targetsClosed }) => targetsClosed === most)?.budget ?? 0;
  const own = points.filter(({ budget }) => budget === plan.budget);
  const isCosted = plan.costs.length > 0;
  const budgetLabel = `Budget in ${isCosted ? 'cost' : unit.many}`;
  const closedLabel = plan.representative ? 'Groups at the floor' : 'Gaps closed';
  const place = { x: 'budget', y: 'targetsClosed' };
  const isLeft = (plan.budget ?? 0) < enough / 2;
  return (
    <Card
      title="What another budget would buy"
      lead={`${closedLabel} by the best plan found at each budget. More than ${isCosted ? count(enough) : unit.of(enough)} would add nothing.`}
    >
      <Chart
        label={`${closedLabel} against the budget. The figures follow in a table.`}
        options={{
          height: 260,
          marginTop: 28,
          marginBottom: 40,
          x: { label: budgetLabel, labelArrow: false, labelAnchor: 'center', ticks: 6, tickFormat: wholeTicks },
          y: {
            label: closedLabel,
            labelArrow: false,
            grid: true,
            nice: true,
            ticks: 4,
            tickSize: 0,
            tickFormat: wholeTicks,
          },
          marks: [
            ruleY([0]),
            lineY(points, { ...place, stroke: 'var(--accent)' }),
            dot(points, { ...place, r: 2.5, fill: 'var(--accent)' }),
            dot(own, { ...place, r: 6, fill: 'var(--gap)', stroke: 'var(--surface)' }),
            text(own, {
              ...place,
              text: () => 'This plan',
              textAnchor: isLeft ? 'start' : 'end',
              dx: isLeft ? 12 : -8,
              dy: isLeft ? 12 : -14,
              fill: 'var(--text)',
              stroke: 'var(--surface)',
            }),
          ],
        }}
      />
      <More title="The figures">
        <Table
          label="Gaps closed at each budget"
          rows={points.filter(({ budget }) => budget > 0)}
          columns={[
            { heading: budgetLabel, cell: ({ budget }) => count(budget) },
            { heading: closedLabel, numeric: true, cell: ({ targetsClosed }) => count(targetsClosed) },
            {
              heading: 'Plan',
              numeric: true,
              cell: ({ budget }) =>
                budget === plan.budget ? (
                  'This plan'
                ) : (
                  <Allowed to="EXPERT">
                    <ActionButton onClick={() => planAgain({ budget })}>Plan for {count(budget)}</ActionButton>
                  </Allowed>
                ),
            },
          ]}
        />
      </More>
    </Card>
  );
}
