import { navigate } from 'wouter/use-browser-location';
import { useMutate } from '../api/hooks.js';
import { useDataset } from '../datasets/dataset-context.js';
import { graphql } from '../generated/gql.js';
import type { PlanInputsFragment, PlanStartInput } from '../generated/graphql.js';

const StartPlan = graphql(`
  mutation StartPlan($input: PlanStartInput!) {
    planStart(input: $input) {
      plan {
        id
      }
    }
  }
`);

graphql(`
  fragment PlanInputs on Plan {
    run {
      id
    }
    level
    minValueCount
    materialOnly
    representative
    holdRate
    avoidWaived
    budget
    method
    timeLimitSeconds
    fromPool
    costs {
      attribute
      value
      cost
    }
    pool {
      number
      dataset {
        name
      }
    }
  }
`);

/** Starts a plan and goes to it. */
export function useStartPlan(): (input: PlanStartInput) => Promise<void> {
  const { path } = useDataset();
  const start = useMutate(StartPlan, { leaving: true });
  return async (input) => navigate(path(`/plans/${(await start({ input })).planStart.plan.id}`));
}

/** Makes a plan again with some changes, under today's rules and decisions. */
export function usePlanAgain(plan: PlanInputsFragment): (changes?: Partial<PlanStartInput>) => Promise<void> {
  const start = useStartPlan();
  const { level, minValueCount, materialOnly, representative, holdRate, avoidWaived, budget, method, costs, pool } =
    plan;
  return async (changes) => {
    if (plan.fromPool && !pool) throw new Error("This plan's pool is no longer there. Make a new plan.");
    await start({
      run: plan.run.id,
      level,
      minValueCount,
      materialOnly,
      representative,
      holdRate,
      avoidWaived,
      budget,
      method,
      costs,
      pool: pool && { dataset: pool.dataset.name, version: pool.number },
      timeLimitSeconds: plan.timeLimitSeconds,
      ...changes,
    });
  };
}
