import { requirePattern } from '../../../coverage/pattern.js';
import { coverageIn } from '../../datasets/counts.js';
import { eraseDataset } from '../../datasets/erase.js';
import { importVersion } from '../../datasets/import.js';
import { allDatasets, datasetById, datasetByName, namesOf, versions, withdrawalOf } from '../../datasets/lookups.js';
import { renameDataset } from '../../datasets/rename.js';
import { definitionsOf, labelOf, sourceOf, summariesOf } from '../../datasets/version.js';
import { warningsOfWithdrawal, withdrawVersion } from '../../datasets/withdraw.js';
import { parseImportOptions } from '../../../ingest/options.js';
import type { Resolvers } from '../generated/types.js';
import { paginateByName, paginateNumbered } from '../pagination.js';

export const datasetResolvers: Resolvers = {
  Query: {
    dataset: (_, { name }, context) => datasetByName(context, name),
    datasets: async (_, args, context) => paginateByName('datasets', await allDatasets(context), args),
  },
  Mutation: {
    async datasetVersionCreate(_, { input: { dataset, csv, options } }, context) {
      const request = { dataset, upload: { text: csv }, options: parseImportOptions(options ?? {}) };
      const version = await importVersion(context, context.key.name, request);
      return { version, warnings: version.warnings };
    },
    datasetRename: async (_, { input }, context) => ({
      dataset: await renameDataset(context, context.key.name, input),
    }),
    async datasetVersionWithdraw(_, { input }, context) {
      const version = await withdrawVersion(context, context.key.name, input);
      return { version, warnings: await warningsOfWithdrawal(context.fork(), version) };
    },
    datasetErase: (_, { input }, context) => eraseDataset(context, context.key.name, input),
  },
  Dataset: {
    formerNames: async (dataset, _, context) => (await namesOf(context, dataset)).slice(1),
    version: ({ id }, { number }, context) => versions.find(context, id, number),
    versions: ({ id }, args, context) => paginateNumbered(context, 'versions', versions, id, args),
  },
  DatasetVersion: {
    dataset: ({ datasetId }, _, context) => datasetById(context, datasetId),
    attributes: (version) =>
      summariesOf(version).map((summary, at) => ({ ...summary, definition: definitionsOf(version)[at] })),
    label(version) {
      const label = labelOf(version);
      return label && { ...label.attribute, definition: label.definition };
    },
    appended: (version) => sourceOf(version).appended,
    form: (version) => sourceOf(version).form,
    lines: (version) => sourceOf(version).lines,
    withdrawal: (version, _, context) => withdrawalOf(context, version),
    withdrawnAt: async (version, _, context) => (await withdrawalOf(context, version))?.createdAt,
    coverage: (version, { pattern }, context) =>
      coverageIn(context, version, requirePattern(pattern, summariesOf(version))),
  },
  Attribute: {
    column: ({ name, definition }) => definition.column ?? name,
    values: ({ values, rowCounts }) => values.map((value, code) => ({ value, rowCount: rowCounts[code] })),
    declaredValues: ({ definition }) => definition.values ?? [],
    bins: ({ definition }) => definition.bins,
    groups: ({ definition }) => definition.groups ?? [],
  },
};
