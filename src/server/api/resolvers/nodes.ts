import { findDataset, findVersion } from '../../datasets/lookups.js';
import type { Decision, Oracle } from '../../db/generated/client.js';
import { oneBy, type Scope } from '../../db/scope.js';
import { findImpact } from '../../impact/lookups.js';
import { findPlan } from '../../plans/lookups.js';
import { findReport } from '../../reports/lookups.js';
import { findRun } from '../../runs/lookups.js';
import { findMup } from '../../runs/mup-id.js';
import type { NodeResolvers, Resolvers, ResolversParentTypes } from '../generated/types.js';

type Node = ResolversParentTypes['Node'];
type NodeType = NonNullable<Awaited<ReturnType<NodeResolvers['__resolveType']>>>;

const FINDERS: Record<string, (scope: Scope, id: string) => Promise<Node | null>> = {
  Mup: findMup,
  Dataset: findDataset,
  DatasetVersion: findVersion,
  Run: findRun,
  Decision: oneBy(
    (decision: Decision) => decision.id,
    (db, ids) => db.decision.findMany({ where: { id: { in: ids } } }),
  ),
  Oracle: oneBy(
    (oracle: Oracle) => oracle.id,
    (db, ids) => db.oracle.findMany({ where: { id: { in: ids } } }),
  ),
  Plan: findPlan,
  Impact: findImpact,
  Report: findReport,
};

const typeOfNode = new WeakMap<Node, NodeType>();

/** The ids that were released do not say what they name, so each type is asked. */
async function findNode(scope: Scope, id: string): Promise<Node | null> {
  for (const [type, find] of Object.entries(FINDERS)) {
    const node = await find(scope, id);
    if (!node) continue;
    typeOfNode.set(node, type as NodeType);
    return node;
  }
  return null;
}

export const nodeResolvers: Resolvers = {
  Query: { node: (_, { id }, context) => findNode(context, id) },
  Node: { __resolveType: (node) => typeOfNode.get(node) },
};
