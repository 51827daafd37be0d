import { requirePattern } from '../../../coverage/pattern.js';
import { coverageIn } from '../../datasets/counts.js';
import { importVersion } from '../../datasets/import.js';
import { allDatasets, datasetById, datasetByName, versions } from '../../datasets/lookups.js';
import { definitionsOf, labelOf, sourceOf, summariesOf } from '../../datasets/version.js';
import { parseImportOptions } from '../../../ingest/options.js';
import type { Resolvers } from '../generated/types.js';
import { paginateByName, paginateNumbered } from '../pagination.js';

export const datasetResolvers: Resolvers = {
  Query: {
    dataset: (_, { name }, context) => datasetByName(context, name),
    datasets: async (_, args, context) => paginateByName('datasets', await allDatasets(context), args),
  },
  Mutation: {
    async datasetVersionCreate(_, { input: { dataset, csv, options } }, { db, key }) {
      const request = { dataset, upload: { text: csv }, options: parseImportOptions(options ?? {}) };
      return { version: await importVersion(db, key.name, request) };
    },
  },
  Dataset: {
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
