// What resolvers pass to each other for each GraphQL type. The generated resolver types are built on these.
import type { Condition } from '../../coverage/pattern.js';
import type { ExcludedTarget, PlanItem, PlanTarget } from '../../coverage/planning/types.js';
import type { MupStatus, Rule } from '../../coverage/statuses/types.js';
import type { AttributeSummary } from '../../coverage/count-table.js';
import type { DatasetVersion, Population } from '../db/generated/client.js';
import type { AttributeDefinition } from '../../ingest/types.js';
import type { PlanRecord } from '../plans/lookups.js';
import type { StoredTable } from '../populations/stored-table.js';
import type { ReportedGap } from '../../report/content.js';
import type { RuleSet } from '../review/oracles.js';
import type { RunRecord } from '../runs/lookups.js';

export type {
  ApiKey as ApiKeyModel,
  AuditEvent as AuditEventModel,
  Dataset as DatasetModel,
  DatasetVersion as DatasetVersionModel,
  Decision as DecisionModel,
  Oracle as OracleModel,
  Population as PopulationModel,
  Standard as StandardModel,
} from '../db/generated/client.js';
export type { Comparison as RunComparisonModel, MupChange as MupChangeModel } from '../history/comparison.js';
export type { Followed as PatternHistoryModel } from '../history/history.js';
export type { ImpactRecord as ImpactModel } from '../impact/lookups.js';
export type { DatasetShare as ShareModel, Represented as RepresentationModel } from '../populations/representation.js';
export type { ReportRecord as ReportModel } from '../reports/lookups.js';
export type { KeyedRule as SuggestedRuleModel } from '../runs/gaps.thread.js';
export type { RunPattern as FindingModel, RunPattern as MupModel } from '../runs/mups.js';

export type RunModel = RunRecord;
export type PlanModel = PlanRecord;
export type PatternModel = readonly Condition[];
export type AttributeModel = AttributeSummary & { readonly definition: AttributeDefinition };
export type RuleModel = Rule & { readonly number: number; readonly ruleSet: RuleSet };
export type PlanItemModel = PlanItem & { readonly number: number; readonly plan: PlanRecord };
export type PlanTargetModel = PlanTarget;
export type ExcludedTargetModel = ExcludedTarget & { readonly datasetId: string };
export type ReportedMupModel = ReportedGap & { readonly deficit: number };

export interface PatternCoverageModel {
  readonly conditions: readonly Condition[];
  readonly coverage: number;
}

export interface LevelCountModel {
  readonly level: number;
  readonly mupCount: number;
  statuses(): Promise<{ status: MupStatus; mupCount: number }[]>;
}

export interface PopulationTableModel {
  readonly record: Population;
  readonly position: number;
  readonly stored: StoredTable;
}

export interface TrendPointModel {
  readonly version: DatasetVersion;
  readonly run: RunRecord | null;
}
