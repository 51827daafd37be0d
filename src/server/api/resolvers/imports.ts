import { sourceOf, unitOf } from '../../datasets/version.js';
import type { Resolvers } from '../generated/types.js';

export const importResolvers: Resolvers = {
  DatasetVersion: {
    unit: unitOf,
    entityColumn: (version) => sourceOf(version).entityColumn,
    countColumn: (version) => sourceOf(version).options.countColumn || null,
    where: (version) => (sourceOf(version).where ?? []).map((filter) => ({ negate: false, ...filter })),
    fileName: (version) => sourceOf(version).fileName,
  },
  Attribute: {
    missingValues: ({ definition }) => definition.missingValues ?? [],
    separator: ({ definition }) => definition.separator,
    option: ({ definition }) => definition.option,
  },
};
