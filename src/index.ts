// The package's public library. Nothing here may load the server, the database client or the command line.
export { type ErrorCode, LacunaError } from './coverage/errors.js';
export type { Clause, MupStatus, Rule } from './coverage/statuses/types.js';
export type { Algorithm } from './coverage/search/types.js';
export { marginOfError, rarestEventSeen, thresholdForMargin, thresholdForRareEvent } from './coverage/thresholds.js';
export type {
  AttributeDefinition,
  AttributeOptions,
  CountUnit,
  RowFilter,
  DetectedForm,
  ImportLimits,
  LineAccount,
} from './ingest/types.js';
export { countBytes, countFile, countRows } from './library/count.js';
export { countDatabase, type DatabaseCountOptions } from './library/count-database.js';
export { findMups } from './library/find-mups.js';
export { planRows } from './library/plan-rows.js';
export type * from './library/plan-types.js';
export { selectRows } from './library/select-rows.js';
export { matchPopulation, readPopulation } from './library/population.js';
export type * from './library/population-types.js';
export { reportHtml, type ReportOptions } from './library/report.js';
export type {
  Analysis,
  CheckedRule,
  CountedAttribute,
  CountOptions,
  Counts,
  Decision,
  Dependency,
  Findings,
  FindMupsOptions,
  Gap,
  GapKind,
  Highlight,
  HighlightTopic,
  KindCount,
  LevelCount,
  LongSearch,
  Mup,
  MupFilter,
  MupOrder,
  Pattern,
  Progress,
  StatusCounts,
  SuggestedRule,
  ThresholdPoint,
  Verdict,
} from './library/types.js';
