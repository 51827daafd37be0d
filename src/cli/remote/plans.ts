import { tableFromCodes } from '../../coverage/count-table.js';
import { badInput, notFound } from '../../coverage/errors.js';
import type { PoolPlan } from '../../coverage/planning/row-chooser.js';
import { leadWith } from '../../library/field-order.js';
import type { PlanData } from '../../library/plan-types.js';
import type { PoolReading } from '../../library/select-rows.js';
import type { PlanFlags } from '../flags/plan-flags.js';
import { type PlanGoal, planOptionsOf } from '../flags/plan-options.js';
import type { OutputFlags, RunChoiceFlags } from '../flags/table.js';
import { graphql } from '../generated/gql.js';
import type { PlanHeadFragment } from '../generated/graphql.js';
import { printDocument, printResult } from '../output/print.js';
import { table } from '../output/table.js';
import { minuteOf, wordFor } from '../output/text.js';
import { planLines, printPlanWarnings } from '../views/plan.js';
import { type Client, connect, found } from './client.js';
import { requireDataset } from './datasets.js';
import { completeJob, type Job, requireSuccess } from './jobs.js';
import { readPlanLists } from './plan-lists.js';
import { chooseRun } from './runs.js';

graphql(`
  fragment PlanHead on Plan {
    ...PlanState
    method
    level
    minValueCount
    materialOnly
    avoidWaived
    budget
    fromPool
    representative
    holdRate
    goal
    totalRows
    lowerBound
    totalCost
    costLowerBound
    author
    createdAt
    run {
      id
      threshold
      version {
        number
        dataset {
          name
        }
      }
    }
  }
`);

const PLAN = graphql(`
  query Plan($id: ID!) {
    plan(id: $id) {
      ...PlanHead
      threshold
      missedThreshold
      targetsClosed
      targetsClosedBound
      rowsInWaivedGroups
      sentences
      warnings
      budgetCurve {
        budget
        targetsClosed
      }
    }
  }
`);

const PLANS = graphql(`
  query Plans($name: String!, $after: String) {
    dataset(name: $name) {
      plans(first: 200, after: $after) {
        nodes {
          ...PlanHead
        }
        pageInfo {
          ...Page
        }
      }
    }
  }
`);

const POOL_PLAN = graphql(`
  query PoolPlan($id: ID!) {
    plan(id: $id) {
      ...PlanState
      fromPool
      poolReading
      pool {
        contentHash
      }
      oracle {
        rules {
          clauses {
            attribute
            values
            negate
          }
        }
      }
      run {
        version {
          attributes {
            name
            values {
              value
            }
          }
        }
      }
    }
  }
`);

const POOL_ITEMS = graphql(`
  query PoolPlanItems($id: ID!, $after: String) {
    plan(id: $id) {
      items(first: 1000, after: $after) {
        nodes {
          pattern {
            ...Conditions
          }
          rows
        }
        pageInfo {
          ...Page
        }
      }
    }
  }
`);

const RELEASED_FIELDS =
  `id dataset version runId threshold status method level minValueCount totalRows lowerBound totalCost
  costLowerBound author createdAt items targets excludedTargets`.split(/\s+/);

type Head<Plan> = Omit<Plan, 'run' | 'progress' | 'error' | 'errorCode' | 'threshold'> & {
  dataset: string;
  version: number;
  runId: string;
  threshold: number;
};

function headOf<Plan extends PlanHeadFragment & { threshold?: number | null }>(plan: Plan): Head<Plan> {
  const { run, progress, error, errorCode, threshold, ...figures } = plan;
  const { version } = run;
  const place = { dataset: version.dataset.name, version: version.number, runId: run.id };
  return leadWith(RELEASED_FIELDS, { ...figures, ...place, threshold: threshold ?? run.threshold });
}

function succeeded<Plan extends Job>(id: string, plan: Plan | null): Plan {
  if (!plan) throw notFound(`There is no plan ${id}. "lacuna plans list" lists those of a dataset.`);
  requireSuccess('plan', plan);
  return plan;
}

async function printPlan(client: Client, id: string, flags: OutputFlags): Promise<void> {
  const plan = succeeded(id, (await client.graphql(PLAN, { id })).plan);
  // A plan that succeeded has no figures only where it drew on a dataset that is now out of reach.
  if (plan.targetsClosed === null) throw notFound(`${plan.warnings.join(' ')} "lacuna plans list" shows the totals.`);
  printPlanWarnings(plan);
  if (flags.csv) return printDocument(client.download(`plans/${encodeURIComponent(id)}.csv`));
  const head = headOf(plan);
  const whole = leadWith(RELEASED_FIELDS, { ...head, ...(await readPlanLists(client, id)) }) as PlanData;
  await printResult(flags, whole, () => [`${head.dataset}, version ${head.version}, plan ${id}`, ...planLines(whole)]);
}

export async function startPlan(
  dataset: string,
  flags: PlanGoal & PlanFlags & RunChoiceFlags & OutputFlags,
): Promise<void> {
  const options = await planOptionsOf(flags, flags);
  const client = connect();
  const id = await completeJob(client, 'plan', {
    ...options,
    run: await chooseRun(client, dataset, flags),
    minValueCount: options.minValueCount?.toString(),
    pool: flags.pool === undefined ? undefined : { dataset: flags.pool, version: flags.poolVersion },
  });
  await printPlan(client, id, flags);
}

export function showPlan(id: string, flags: OutputFlags): Promise<void> {
  return printPlan(connect(), id, flags);
}

export async function listPlans(dataset: string, flags: OutputFlags): Promise<void> {
  const nodes = await connect().all(PLANS, { name: dataset }, (data) => requireDataset(dataset, data).plans);
  const plans = nodes.map(headOf);
  const rows = plans.map((plan) => [
    plan.id,
    plan.version,
    plan.threshold,
    plan.goal,
    wordFor(plan.status),
    plan.totalRows ?? '',
    minuteOf(plan.createdAt),
    plan.author,
  ]);
  await printResult(flags, { plans }, () =>
    plans.length === 0
      ? ['There is no plan yet. Make one with "lacuna plan".']
      : table(['Plan', 'Version', 'Threshold', 'Goal', 'Status', 'Rows', 'Started', 'By'], rows),
  );
}

/** What `lacuna select` needs of a server's plan. */
export async function readPoolPlan(id: string): Promise<PoolPlan & { reading: PoolReading }> {
  const client = connect();
  const { fromPool, pool, poolReading, oracle, run } = succeeded(id, (await client.graphql(POOL_PLAN, { id })).plan);
  if (!fromPool) throw badInput(`Plan ${id} was not made from a pool. Make one with "lacuna plan --pool".`);
  if (!pool || !poolReading) throw notFound(`The pool of plan ${id} was erased, or is not this key's to read.`);
  const items = await client.all(POOL_ITEMS, { id }, ({ plan }) => found(plan, `plan ${id}`).items);
  const { options, attributes, ...previous } = JSON.parse(poolReading);
  return {
    items: items.map(({ pattern, rows }) => ({ conditions: pattern.conditions, rows })),
    attributes: run.version.attributes.map(({ name, values }) => ({ name, values: values.map(({ value }) => value) })),
    rules: oracle?.rules ?? [],
    reading: {
      options,
      previous: { ...previous, table: tableFromCodes(attributes, []) },
      contentHash: pool.contentHash,
    },
  };
}
