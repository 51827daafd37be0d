// A plan's lists, each read to its end.
import { patternKey } from '../../coverage/pattern.js';
import type { PlanTarget } from '../../coverage/planning/types.js';
import { patternFrom } from '../../library/patterns.js';
import { targetGapFrom } from '../../library/plan-gaps.js';
import type { PlanData, PlanItem } from '../../library/plan-types.js';
import { graphql } from '../generated/gql.js';
import type { TargetsFragment } from '../generated/graphql.js';
import { type Client, found } from './client.js';

graphql(`
  fragment Targets on PlanTargetConnection {
    nodes {
      pattern {
        ...Conditions
      }
      coverage
      deficit
      obstacle
      poolRows
    }
    pageInfo {
      ...Page
    }
  }
`);

graphql(`
  fragment Served on PlanTargetConnection {
    nodes {
      pattern {
        ...Conditions
      }
    }
    pageInfo {
      ...Page
    }
  }
`);

const TARGETS = graphql(`
  query PlanTargets($id: ID!, $after: String) {
    plan(id: $id) {
      list: targets(first: 1000, after: $after) {
        ...Targets
      }
    }
  }
`);

const MATERIAL_LEFT_OPEN = graphql(`
  query PlanMaterialLeftOpen($id: ID!, $after: String) {
    plan(id: $id) {
      list: materialGapsLeftOpen(first: 1000, after: $after) {
        ...Targets
      }
    }
  }
`);

const EXCLUDED = graphql(`
  query PlanExcluded($id: ID!, $after: String) {
    plan(id: $id) {
      excludedTargets(first: 1000, after: $after) {
        nodes {
          pattern {
            ...Conditions
          }
          coverage
          deficit
          status
        }
        pageInfo {
          ...Page
        }
      }
    }
  }
`);

const ITEMS = graphql(`
  query PlanItems($id: ID!, $after: String) {
    plan(id: $id) {
      items(first: 25, after: $after) {
        nodes: edges {
          cursor
          node {
            pattern {
              ...Conditions
            }
            example {
              ...Conditions
            }
            rows
            cost
            rarity {
              share
              source
            }
            rarityText
            waived
            targets(first: 100) {
              ...Served
            }
          }
        }
        pageInfo {
          ...Page
        }
      }
    }
  }
`);

const ITEM_TARGETS = graphql(`
  query PlanItemTargets($id: ID!, $itemBefore: String, $after: String) {
    plan(id: $id) {
      items(first: 1, after: $itemBefore) {
        nodes {
          targets(first: 1000, after: $after) {
            ...Served
          }
        }
      }
    }
  }
`);

function targetOf({ pattern, obstacle, poolRows, ...figures }: TargetsFragment['nodes'][number]): PlanTarget {
  return {
    conditions: pattern.conditions,
    ...figures,
    obstacle: obstacle ?? undefined,
    poolRows: poolRows ?? undefined,
  };
}

async function readItems(client: Client, id: string, targets: readonly PlanTarget[]): Promise<PlanItem[]> {
  const positions = new Map(targets.map(({ conditions }, at) => [patternKey(conditions), at]));
  const edges = await client.all(ITEMS, { id }, ({ plan }) => found(plan, `plan ${id}`).items);
  const items: PlanItem[] = [];
  for (const [at, { node }] of edges.entries()) {
    const variables = { id, itemBefore: edges[at - 1]?.cursor };
    const { pattern, example, rows, cost, targets: firstServed, ...rest } = node;
    const served = firstServed.pageInfo.hasNextPage
      ? await client.all(ITEM_TARGETS, variables, ({ plan }) => found(plan, `plan ${id}`).items.nodes[0].targets)
      : firstServed.nodes;
    items.push({
      pattern: patternFrom(pattern.conditions),
      example: patternFrom(example.conditions),
      rows,
      cost,
      targets: served.map((target) => positions.get(patternKey(target.pattern.conditions)) as number),
      ...rest,
    });
  }
  return items;
}

export async function readPlanLists(
  client: Client,
  id: string,
): Promise<Pick<PlanData, 'items' | 'targets' | 'excludedTargets' | 'materialGapsLeftOpen'>> {
  const read = async (query: typeof TARGETS): Promise<PlanTarget[]> =>
    (await client.all(query, { id }, ({ plan }) => found(plan, `plan ${id}`).list)).map(targetOf);
  const targets = await read(TARGETS);
  const excluded = await client.all(EXCLUDED, { id }, ({ plan }) => found(plan, `plan ${id}`).excludedTargets);
  return {
    items: await readItems(client, id, targets),
    targets: targets.map(targetGapFrom),
    excludedTargets: excluded.map(({ pattern, status, ...figures }) => ({
      ...targetGapFrom({ conditions: pattern.conditions, ...figures }),
      status: status === 'INFEASIBLE' ? status : 'IMMATERIAL',
    })),
    materialGapsLeftOpen: (await read(MATERIAL_LEFT_OPEN)).map(targetGapFrom),
  };
}
