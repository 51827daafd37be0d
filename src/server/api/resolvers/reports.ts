import { MUP_STATUSES } from '../../../coverage/statuses/types.js';
import { datasetById } from '../../datasets/lookups.js';
import type { Scope } from '../../db/scope.js';
import { planById } from '../../plans/lookups.js';
import type { ReportContent } from '../../../report/content.js';
import { documentOf, findReport, type ReportRecord, reports } from '../../reports/lookups.js';
import { previewReport, publishReport } from '../../reports/publish.js';
import { isWithheld, requireReadable } from '../../reports/sources.js';
import { populations } from '../../populations/lookups.js';
import { ledgerOf } from '../../review/ledger.js';
import { oracles } from '../../review/oracles.js';
import { runById } from '../../runs/lookups.js';
import { listingOf } from '../../runtime/listing.js';
import type { Resolvers } from '../generated/types.js';
import { paginate, paginateNumbered } from '../pagination.js';
import { paginateDecisions } from './decisions.js';

const contentOf = async (scope: Scope, report: ReportRecord): Promise<ReportContent> =>
  (await documentOf(scope, report)).signed.content;

/** Its sentences can quote the population. */
const wordingOf = async (scope: Scope, report: ReportRecord): Promise<ReportContent['wording']> =>
  (await isWithheld(scope, report)) ? undefined : (await contentOf(scope, report)).wording;

export const reportResolvers: Resolvers = {
  Query: {
    report: (_, { id }, context) => findReport(context, id),
    reportPreview: (_, { input }, context) => previewReport(context, context.key.name, input),
  },
  Mutation: {
    reportPublish: async (_, { input }, context) => ({ report: await publishReport(context, context.key.name, input) }),
  },
  Dataset: { reports: ({ id }, args, context) => paginateNumbered(context, 'reports', reports, id, args) },
  Report: {
    dataset: ({ datasetId }, _, context) => datasetById(context, datasetId),
    run: ({ runId }, _, context) => runById(context, runId),
    plan: ({ planId }, _, context) => (planId === null ? null : planById(context, planId)),
    verdict: async (report, _, context) => (await contentOf(context, report)).verdict,
    formatVersion: async (report, _, context) => (await documentOf(context, report)).signed.formatVersion,
    purpose: async (report, _, context) => (await contentOf(context, report)).purpose,
    thresholdReason: async (report, _, context) => (await contentOf(context, report)).thresholdReason,
    withheld: (report, _, context) => isWithheld(context, report),
    headline: async (report, _, context) => (await wordingOf(context, report))?.headline,
    highlights: async (report, _, context) =>
      (await wordingOf(context, report))?.highlights.map(({ text }) => text) ?? [],
    population: async (report, _, context) =>
      populations.find(context, report.datasetId, (await contentOf(context, report)).population?.record?.number ?? 0),
    levels: async (report, _, context) =>
      (await contentOf(context, report)).findings.levels.map((level) => ({
        ...level,
        statuses: async () => MUP_STATUSES.map((status) => ({ status, mupCount: level.statuses[status] })),
      })),
    async mups(report, args, context) {
      const {
        findings: { mups },
        run,
      } = await contentOf(context, report);
      const wanted = [...mups.keys()].filter(
        (at) =>
          (args.level ?? mups[at].conditions.length) === mups[at].conditions.length &&
          (args.status?.includes(mups[at].status) ?? true),
      );
      const listing = listingOf(
        wanted,
        (at) => at,
        (at) => ({ ...mups[at], deficit: run.threshold - mups[at].coverage }),
      );
      return paginate(`mups:${report.id}`, listing, args);
    },
    oracle: async (report, _, context) =>
      oracles.find(context, report.datasetId, (await contentOf(context, report)).review.oracleNumber),
    async decisions(report, args, context) {
      const [{ review }, ledger] = await Promise.all([contentOf(context, report), ledgerOf(context, report.datasetId)]);
      return paginateDecisions(report.id, ledger.standingAt(review.decisionNumber), args);
    },
    async document(report, _, context) {
      await requireReadable(context, report);
      return (await documentOf(context, report)).signed;
    },
  },
  ReportedMup: { pattern: ({ conditions }) => conditions, level: ({ conditions }) => conditions.length },
};
