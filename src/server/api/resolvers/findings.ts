import { resolveRunSettings } from '../../../coverage/run-settings.js';
import { marginOfError, rarestEventSeen, thresholdBrief, thresholdText } from '../../../coverage/thresholds.js';
import type { Unit } from '../../../coverage/wording.js';
import { versionById } from '../../datasets/lookups.js';
import { unitOf } from '../../datasets/version.js';
import { UNITS } from '../../runs/gaps.js';
import {
  dependenciesOf,
  headlineOf,
  highlightsOf,
  kindCountsOf,
  progressOf,
  quickLevelOf,
  suggestedRulesOf,
  sweepOf,
} from '../../runs/overview.js';
import { viewOf } from '../../runs/view.js';
import type { Resolvers, ThresholdAdvice } from '../generated/types.js';
import { checkPageSize } from '../pagination.js';
import { ifSucceeded } from './runs.js';

const adviceOn = (threshold: number, unit: Unit): ThresholdAdvice => ({
  threshold,
  marginOfError: marginOfError(threshold),
  rareEventRate: rarestEventSeen(threshold),
  brief: thresholdBrief(threshold, unit),
  text: thresholdText(threshold, unit),
});

export const findingResolvers: Resolvers = {
  Query: {
    thresholdAdvice: (_, { unit, ...request }) => adviceOn(resolveRunSettings([], 0, request).threshold, UNITS[unit]),
  },
  Run: {
    kinds: async (run, _, context) => (await ifSucceeded(context, run, kindCountsOf)) ?? [],
    headline: (run, _, context) => ifSucceeded(context, run, headlineOf),
    async highlights(run, { first }, context) {
      checkPageSize(first);
      return (await ifSucceeded(context, run, (...args) => highlightsOf(...args, first))) ?? [];
    },
    dependencies: async (run, _, context) => (await ifSucceeded(context, run, dependenciesOf)) ?? [],
    quickLevel: async (run, _, context) => quickLevelOf(context, await viewOf(context, run)),
    thresholdAdvice: async ({ threshold, versionId }, _, context) =>
      adviceOn(Number(threshold), UNITS[unitOf(await versionById(context, versionId))]),
    suggestedRules: async (run, _, context) => (await ifSucceeded(context, run, suggestedRulesOf)) ?? [],
    gapsAtThresholds: async (run, { thresholds }, context) =>
      (await ifSucceeded(context, run, (...args) => sweepOf(...args, thresholds))) ?? [],
    coverageProgress: (run, { level }, context) => ifSucceeded(context, run, (...args) => progressOf(...args, level)),
  },
  SuggestedRule: {
    mupCount: ({ gapCount }) => gapCount,
    violations({ violations }, { first }) {
      checkPageSize(first);
      return violations.slice(0, first).map(({ conditions, rows }) => ({ conditions, coverage: rows }));
    },
  },
};
