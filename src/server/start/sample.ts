import { readFileSync } from 'node:fs';
import { conditionsOf, patternText } from '../../coverage/pattern.js';
import { DEFAULT_FLOOR } from '../../coverage/representation/types.js';
import { countOf } from '../../coverage/wording.js';
import { parseImportOptions } from '../../ingest/options.js';
import { SYSTEM_AUTHOR } from '../access/keys.js';
import type { Services } from '../api/context.js';
import { importVersion } from '../datasets/import.js';
import type { DatasetVersion } from '../db/generated/client.js';
import { existing, Scope } from '../db/scope.js';
import { waitForJob } from '../jobs/watch.js';
import { setPopulation } from '../populations/set.js';
import { pageByPriority } from '../review/mup-listing.js';
import { reviewStateOf } from '../review/state.js';
import { hasSucceeded, runById, runsOfVersion } from '../runs/lookups.js';
import { headlineOf, highlightsOf } from '../runs/overview.js';
import { viewOf } from '../runs/view.js';
import { setStandard } from '../standards/set.js';

const DATASET = 'trial-enrolment';
const HIGHLIGHTS_SHOWN = 4;
const GAPS_SHOWN = 3;
const WAIT_SECONDS = 20;

const example = (name: string): string => readFileSync(new URL(`../../../examples/${name}`, import.meta.url), 'utf8');

/** Imports and analyses the sample if the server has no dataset yet, and gives its highlights as text. */
export async function loadSample({ db, notifications, stopping }: Services): Promise<string> {
  if ((await db.dataset.count()) > 0) return '';
  const options = parseImportOptions(JSON.parse(example('trial-options.json')));
  const add = (file: string): Promise<DatasetVersion> =>
    importVersion(new Scope(db), SYSTEM_AUTHOR, { dataset: DATASET, upload: { text: example(file) }, options });

  await add('trial-enrolment-1.csv');
  const earlier = await setStandard(new Scope(db), SYSTEM_AUTHOR, {
    dataset: DATASET,
    threshold: 15,
    rationale: 'Example: a group of 15 is very likely to show a side effect that affects one person in five.',
  });
  const version = await add('trial-enrolment-2.csv');
  await setPopulation(new Scope(db), SYSTEM_AUTHOR, {
    dataset: DATASET,
    source: 'Synthetic: an invented register of the people who have the condition',
    tables: [{ csv: example('trial-population.csv'), weightColumn: 'people' }],
    floor: DEFAULT_FLOOR,
  });
  const { id } = await existing(runsOfVersion(new Scope(db), version.id).then(([run]) => run));
  await Promise.all(
    [earlier.runId, id].map((run) => waitForJob({ db, notifications, signal: stopping }, run, WAIT_SECONDS)),
  );

  const scope = new Scope(db);
  const view = await viewOf(scope, await runById(scope, id));
  const heading = `\nLoaded "${DATASET}", a synthetic clinical trial in 2 versions, with a synthetic population.`;
  if (!hasSucceeded(view.run)) return `${heading} Its run is ${view.run.job.status}.\n`;
  const state = await reviewStateOf(scope, version.datasetId);
  const highlights = await highlightsOf(scope, view, state, HIGHLIGHTS_SHOWN);
  const { mups } = await pageByPriority(scope, view, {}, { skip: 0, first: GAPS_SHOWN });
  return [
    heading,
    `${await headlineOf(scope, view, state)}\n`,
    ...highlights.map(({ text }) => `  - ${text}`),
    '\nThe first gaps to review:\n',
    ...mups.map(
      ({ pattern, coverage }) =>
        `  ${countOf(coverage, 'row').padStart(8)}   ${patternText(conditionsOf(pattern, view.attributes))}`,
    ),
    '',
  ].join('\n');
}
