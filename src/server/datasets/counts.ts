import type { CountTable } from '../../coverage/count-table.js';
import type { Attribute, Pattern } from '../../coverage/pattern.js';
import type { CountBlock, DatasetVersion } from '../db/generated/client.js';
import { allBy, batchedWithin, type Scope } from '../db/scope.js';
import { remember } from '../runtime/cache.js';
import { offThreadFor } from '../runtime/off-thread.js';
import type * as blockCodec from './count-blocks.js';
import type * as counting from './counts.thread.js';
import { attributesOf, labelledAttributesOf, type StoredLabel } from './version.js';

const codec = offThreadFor<typeof blockCodec>(new URL('count-blocks.js', import.meta.url));
const thread = offThreadFor<typeof counting>(new URL('counts.thread.js', import.meta.url));

const blocksOf = allBy(
  ({ versionId, labelled }: CountBlock) => ({ versionId, labelled }),
  (db, keys) => db.countBlock.findMany({ where: { OR: keys }, orderBy: { position: 'asc' } }),
);

function loadTable(
  scope: Scope,
  version: DatasetVersion,
  labelled: boolean,
  attributes: () => Attribute[],
): Promise<CountTable> {
  return remember(`table:${version.id}:${labelled}`, async () => {
    const blocks = await blocksOf(scope, { versionId: version.id, labelled });
    return codec(version).decodeTable(
      attributes(),
      blocks.map(({ data }) => data),
    );
  });
}

export function tableOf(scope: Scope, version: DatasetVersion): Promise<CountTable> {
  return loadTable(scope, version, false, () => attributesOf(version));
}

export function labelledTableOf(scope: Scope, version: DatasetVersion, label: StoredLabel): Promise<CountTable> {
  return loadTable(scope, version, true, () => labelledAttributesOf(version, label));
}

/** The rows that match a pattern over all of the version's attributes. */
export const coverageIn = batchedWithin((scope, version: DatasetVersion, patterns: readonly Pattern[]) =>
  remember(`coverage:${version.id}:${patterns.join(';')}`, async () =>
    thread(version).coveragesOf(version.id, await tableOf(scope, version), patterns),
  ),
);
