import { recordEvents } from '../audit/chain.js';
import { projectTable } from '../../coverage/count-table.js';
import { tableOf } from '../datasets/counts.js';
import { Scope } from '../db/scope.js';
import type { JobHandler } from '../jobs/lifecycle.js';
import { settings } from '../runtime/settings.js';
import { searchOnThreads } from '../../compute/threads/search-on-threads.js';
import { runById } from './lookups.js';
import { encodeMupBlock, MUPS_PER_BLOCK } from './mup-blocks.js';
import { digestOfMups } from '../../report/signing/mup-digest.js';
import { viewOf } from './view.js';

const BLOCKS_PER_WRITE = 16;

/** Of the job's memory. The rest is for the table, the runtime and saving. */
const SEARCH_SHARE = 0.75;

export const performRun: JobHandler = async (db, id, onProgress) => {
  const scope = new Scope(db);
  const { run, version, positions, threshold, maxLevel } = await viewOf(scope, await runById(scope, id));
  const table = await tableOf(scope, version);
  const started = performance.now();
  const { mups, coverageGap } = await searchOnThreads(projectTable(table, positions), {
    threshold,
    maxLevel,
    algorithm: run.algorithm,
    maxMups: settings().maxMups,
    maxBytes: Math.floor(settings().maxJobBytes * SEARCH_SHARE),
    onProgress,
  });
  const searchMilliseconds = performance.now() - started;
  const result = { levelCounts: [...mups.levelCounts], coverageGap, searchMilliseconds, mupDigest: digestOfMups(mups) };

  return async (tx, claim) => {
    // Only within a dataset, so that erasing one takes nothing from another.
    const holder = await tx.run.findFirst({
      where: { datasetId: run.datasetId, mupDigest: result.mupDigest, mupsRunId: null },
      select: { id: true },
    });
    const blockCount = holder ? 0 : Math.ceil(mups.coverages.length / MUPS_PER_BLOCK);
    for (let first = 0; first < blockCount; first += BLOCKS_PER_WRITE) {
      const positions = Array.from({ length: Math.min(BLOCKS_PER_WRITE, blockCount - first) }, (_, at) => first + at);
      await tx.mupBlock.createMany({
        data: positions.map((position) => ({ runId: id, position, data: encodeMupBlock(mups, position) })),
        // Blocks that exist are another attempt's, and then `claim` undoes this one.
        skipDuplicates: true,
      });
    }
    const job = await claim();
    const saved = await tx.run.update({ where: { id }, data: { ...result, mupsRunId: holder?.id } });
    await recordEvents(tx, 'RUN_SUCCEEDED', job, { ...saved, job });
  };
};
