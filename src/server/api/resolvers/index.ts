import type { Resolvers } from '../generated/types.js';
import { scalars } from '../scalars.js';
import { accessResolvers } from './access.js';
import { auditResolvers } from './audit.js';
import { datasetResolvers } from './datasets.js';
import { decisionResolvers } from './decisions.js';
import { findingResolvers } from './findings.js';
import { historyResolvers } from './history.js';
import { impactResolvers } from './impact.js';
import { importResolvers } from './imports.js';
import { nodeResolvers } from './nodes.js';
import { oracleResolvers } from './oracles.js';
import { patternResolvers } from './patterns.js';
import { planResolvers } from './plans.js';
import { populationResolvers } from './populations.js';
import { reportResolvers } from './reports.js';
import { runResolvers } from './runs.js';
import { standardResolvers } from './standards.js';

export const resolvers: Resolvers[] = [
  scalars,
  accessResolvers,
  auditResolvers,
  datasetResolvers,
  decisionResolvers,
  findingResolvers,
  historyResolvers,
  impactResolvers,
  importResolvers,
  nodeResolvers,
  oracleResolvers,
  patternResolvers,
  planResolvers,
  populationResolvers,
  reportResolvers,
  runResolvers,
  standardResolvers,
];
