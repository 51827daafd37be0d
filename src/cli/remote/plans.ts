import { badInput, notFound } from '../../coverage/errors.js';
import { patternKey } from '../../coverage/pattern.js';
import { gapFrom, patternFrom } from '../../library/patterns.js';
import type { ExcludedGap, Gap, PlanData, PlanItem } from '../../library/types.js';
import { type PlanGoal, planOptionsOf } from '../flags/plan-options.js';
import type { OutputFlags, PlanFlags, RunChoiceFlags } from '../flags/table.js';
import { printDocument, printResult } from '../output/print.js';
import { table } from '../output/table.js';
import { minuteOf, wordFor } from '../output/text.js';
import { goalText, planLines } from '../views/plan.js';
import { type Client, connect, type Connection, PAGE_INFO } from './client.js';
import { readDatasetList } from './datasets.js';
import { completeJob, type Job, JOB, requireSuccess } from './jobs.js';
import { chooseRun, PATTERN, type PatternNode } from './runs.js';

interface PlanNode extends Job, Omit<PlanData, 'threshold' | 'items' | 'targets' | 'excludedTargets'> {
  readonly run: { id: string; threshold: number; version: { number: number; dataset: { name: string } } };
  readonly author: string;
  readonly createdAt: string;
}
const PLAN = `${JOB} method level minValueCount totalRows lowerBound totalCost costLowerBound author createdAt
  run { id threshold version { number dataset { name } } }`;

interface TargetNode {
  readonly pattern: PatternNode;
  readonly coverage: number;
}

interface ItemEdge {
  readonly cursor: string;
  readonly node: {
    pattern: PatternNode;
    example: PatternNode;
    rows: number;
    cost: number;
    targets: Connection<{ pattern: PatternNode }>;
  };
}

const targetsOfItem = (page: string): string => `targets(${page}) { nodes { pattern ${PATTERN} } ${PAGE_INFO} }`;

const ITEMS = `query ($id: ID!, $after: String) {
  plan(id: $id) {
    items(first: 25, after: $after) {
      nodes: edges { cursor node { pattern ${PATTERN} example ${PATTERN} rows cost ${targetsOfItem('first: 100')} } }
      ${PAGE_INFO}
    }
  }
}`;

const ITEM_TARGETS = `query ($id: ID!, $itemBefore: String, $after: String) {
  plan(id: $id) { items(first: 1, after: $itemBefore) { nodes { ${targetsOfItem('first: 1000, after: $after')} } } }
}`;

function readTargets<T>(client: Client, id: string, field: string, more = ''): Promise<(TargetNode & T)[]> {
  return client.all(
    `query ($id: ID!, $after: String) {
      plan(id: $id) { list: ${field}(first: 1000, after: $after) { nodes { pattern ${PATTERN} coverage ${more} } ${PAGE_INFO} } }
    }`,
    { id },
    (data: { plan: { list: Connection<TargetNode & T> } }) => data.plan.list,
  );
}

async function readItems(client: Client, id: string, targets: readonly TargetNode[]): Promise<PlanItem[]> {
  const positions = new Map(targets.map(({ pattern }, at) => [patternKey(pattern.conditions), at]));
  const edges = await client.all(ITEMS, { id }, (data: { plan: { items: Connection<ItemEdge> } }) => data.plan.items);
  const items: PlanItem[] = [];
  for (const [at, { node }] of edges.entries()) {
    const served = node.targets.pageInfo.hasNextPage
      ? await client.all(
          ITEM_TARGETS,
          { id, itemBefore: edges[at - 1]?.cursor },
          (data: { plan: { items: Connection<ItemEdge['node']> } }) => data.plan.items.nodes[0].targets,
        )
      : node.targets.nodes;
    items.push({
      pattern: patternFrom(node.pattern.conditions),
      example: patternFrom(node.example.conditions),
      rows: node.rows,
      cost: node.cost,
      targets: served.map(({ pattern }) => positions.get(patternKey(pattern.conditions)) as number),
    });
  }
  return items;
}

type PlanHead = Omit<PlanNode, 'run' | 'progress' | 'error' | 'errorCode'> & {
  dataset: string;
  version: number;
  runId: string;
  threshold: number;
};

function headOf({ id, run, progress, error, errorCode, ...figures }: PlanNode): PlanHead {
  const { version, threshold } = run;
  return { id, dataset: version.dataset.name, version: version.number, runId: run.id, threshold, ...figures };
}

async function printPlan(client: Client, id: string, flags: OutputFlags): Promise<void> {
  const { plan } = await client.graphql<{ plan: PlanNode | null }>(`query ($id: ID!) { plan(id: $id) { ${PLAN} } }`, {
    id,
  });
  if (!plan) throw notFound(`There is no plan ${id}. "lacuna plans list" lists those of a dataset.`);
  requireSuccess('plan', plan);
  if (flags.csv) return printDocument(client.download(`plans/${encodeURIComponent(id)}.csv`));

  const head = headOf(plan);
  const targets = await readTargets(client, id, 'targets');
  const excluded = await readTargets<Pick<ExcludedGap, 'status'>>(client, id, 'excludedTargets', 'status');
  const gapOf = ({ pattern, coverage }: TargetNode): Gap => gapFrom(pattern.conditions, coverage, head.threshold);
  const whole = {
    ...head,
    items: await readItems(client, id, targets),
    targets: targets.map(gapOf),
    excludedTargets: excluded.map((target) => ({ ...gapOf(target), status: target.status })),
  };
  await printResult(flags, whole, () => [`${head.dataset}, version ${head.version}, plan ${id}`, ...planLines(whole)]);
}

export async function startPlan(
  dataset: string,
  flags: PlanGoal & PlanFlags & RunChoiceFlags & OutputFlags,
): Promise<void> {
  if (flags.level === undefined && flags.minValueCount === undefined) {
    throw badInput('A plan needs a goal. Give --level or --min-value-count.');
  }
  const options = await planOptionsOf(flags, flags);
  const client = connect();
  const run = await chooseRun(client, dataset, flags);
  const id = await completeJob(client, 'plan', { run, ...options, minValueCount: options.minValueCount?.toString() });
  await printPlan(client, id, flags);
}

export function showPlan(id: string, flags: OutputFlags): Promise<void> {
  return printPlan(connect(), id, flags);
}

export async function listPlans(dataset: string, flags: OutputFlags): Promise<void> {
  const plans = (await readDatasetList<PlanNode>(connect(), dataset, { field: 'plans', fields: PLAN })).map(headOf);
  const rows = plans.map((plan) => [
    plan.id,
    plan.version,
    plan.threshold,
    goalText(plan),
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
