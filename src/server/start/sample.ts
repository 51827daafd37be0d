import { readFileSync } from 'node:fs';
import { SYSTEM_AUTHOR } from '../access/keys.js';
import type { Services } from '../api/context.js';
import { conditionsOf, patternText } from '../../coverage/pattern.js';
import { importVersion } from '../datasets/import.js';
import { Scope } from '../db/scope.js';
import { parseImportOptions } from '../../ingest/options.js';
import { waitForJob } from '../jobs/watch.js';
import { mupCountOf, runById } from '../runs/lookups.js';
import { mupsBetween } from '../runs/mups.js';
import { startRun } from '../runs/start.js';
import { viewOf } from '../runs/view.js';
import { countOf } from '../../coverage/wording.js';

const DATASET = 'trial-enrolment';
const FILES = ['trial-enrolment-1.csv', 'trial-enrolment-2.csv'];
const THRESHOLD = 15;
const GAPS_SHOWN = 6;

const example = (name: string): string => readFileSync(new URL(`../../../examples/${name}`, import.meta.url), 'utf8');

/** Imports and analyses the sample if the server has no dataset yet, and gives its top gaps as text. */
export async function loadSample({ db, notifications, stopping }: Services): Promise<string> {
  if ((await db.dataset.count()) > 0) return '';
  const options = parseImportOptions(JSON.parse(example('trial-options.json')));
  let runId = '';
  for (const file of FILES) {
    await importVersion(new Scope(db), SYSTEM_AUTHOR, { dataset: DATASET, upload: { text: example(file) }, options });
    runId = await startRun(new Scope(db), SYSTEM_AUTHOR, { dataset: DATASET, threshold: THRESHOLD, algorithm: 'AUTO' });
    await waitForJob({ db, notifications, signal: stopping }, runId, 20);
  }
  const scope = new Scope(db);
  const view = await viewOf(scope, await runById(scope, runId));
  const heading = `\nLoaded "${DATASET}", a synthetic clinical trial in ${FILES.length} versions.`;
  const count = mupCountOf(view.run);
  if (count === null) return `${heading} Its run is ${view.run.job.status}.\n`;
  const gaps = (await mupsBetween(scope, view, 0, Math.min(count, GAPS_SHOWN))).map(
    ({ pattern, coverage }) =>
      `  ${countOf(coverage, 'row').padStart(8)}   ${patternText(conditionsOf(pattern, view.attributes))}`,
  );
  const rows = countOf(Number(view.version.rowCount), 'row');
  return `${heading}\nThe latest has ${rows} and ${countOf(count, 'gap')}: groups with fewer than ${THRESHOLD} rows. The widest:\n\n${gaps.join('\n')}\n`;
}
