import { resolveRunSettings } from '../../../coverage/run-settings.js';
import { marginOfError, rarestEventSeen, thresholdBrief, thresholdText } from '../../../coverage/thresholds.js';
import type { Unit } from '../../../coverage/wording.js';
import { versionById } from '../../datasets/lookups.js';
import { unitOf } from '../../datasets/version.js';
import { UNITS } from '../../runs/gaps.js';
import { kindCountsOf } from '../../runs/overview.js';
import type { Resolvers, ThresholdAdvice } from '../generated/types.js';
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
    thresholdAdvice: async ({ threshold, versionId }, _, context) =>
      adviceOn(Number(threshold), UNITS[unitOf(await versionById(context, versionId))]),
  },
};
