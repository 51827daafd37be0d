// The package's public library. Nothing here may load the server, the database client or the command line.
export { type ErrorCode, LacunaError } from './coverage/errors.js';
export type { PlanMethod, ValueCost } from './coverage/planning/types.js';
export type { Clause, MupStatus, Rule } from './coverage/statuses/types.js';
export type { Algorithm } from './coverage/search/types.js';
export type { AttributeDefinition, DetectedForm, ImportLimits, LineAccount } from './ingest/types.js';
export { countBytes, countFile, countRows } from './library/count.js';
export { findMups } from './library/find-mups.js';
export { planRows } from './library/plan-rows.js';
export type {
  Analysis,
  CheckedRule,
  CountedAttribute,
  CountOptions,
  Counts,
  Decision,
  ExcludedGap,
  FindMupsOptions,
  Gap,
  LevelCount,
  Mup,
  MupFilter,
  Pattern,
  Plan,
  PlanItem,
  PlanOptions,
  StatusCounts,
  Verdict,
} from './library/types.js';
