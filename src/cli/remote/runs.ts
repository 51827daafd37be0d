import { notFound } from '../../coverage/errors.js';
import type { Condition } from '../../coverage/pattern.js';
import type { MupStatus } from '../../coverage/statuses/types.js';
import { patternFrom } from '../../library/patterns.js';
import type { AnalysisSummary, Mup, MupFilter, SearchSettings, StatusCounts } from '../../library/types.js';
import { type Findings, PAGE_SIZE } from '../findings.js';
import { type ListFlags, type OutputFlags, type RunChoiceFlags, searchSettingsOf } from '../flags/table.js';
import { printFindings } from '../views/mups.js';
import { type Client, connect, type Connection, PAGE_INFO } from './client.js';
import { readVersion } from './datasets.js';
import { completeJob, type Job, JOB, requireSuccess } from './jobs.js';

export interface PatternNode {
  readonly conditions: Condition[];
}
export const PATTERN = '{ conditions { attribute value } }';

type StatusNodes = readonly { status: MupStatus; mupCount: number }[];

interface RunNode extends Job, Omit<AnalysisSummary, 'rowCount' | 'contentHash' | 'levels' | 'statuses'> {
  readonly version: { number: number; rowCount: number; contentHash: string; dataset: { name: string } };
  readonly levels: readonly { level: number; mupCount: number; statuses: StatusNodes }[];
  readonly statuses: StatusNodes;
}

interface MupNode extends Omit<Mup, 'pattern' | 'rules' | 'rationale'> {
  readonly pattern: PatternNode;
  readonly rules: readonly { number: number }[];
  readonly decision: { rationale: string } | null;
}

const RUN = `query ($id: ID!) {
  run(id: $id) {
    ${JOB}
    version { number rowCount contentHash dataset { name } }
    attributes threshold thresholdRate maxLevel algorithm mupCount
    levels { level mupCount statuses { status mupCount } }
    statuses { status mupCount }
    coverageGap maxCoveredLevel
  }
}`;

const MUPS = `query ($id: ID!, $level: Int, $status: [MupStatus!], $first: Int, $after: String) {
  run(id: $id) {
    mups(level: $level, status: $status, first: $first, after: $after) {
      nodes { pattern ${PATTERN} level coverage deficit valueCount status rules { number } decision { rationale } }
      ${PAGE_INFO}
    }
  }
}`;

function statusCountsOf(nodes: StatusNodes): StatusCounts {
  return Object.fromEntries(nodes.map(({ status, mupCount }) => [status, mupCount])) as StatusCounts;
}

function mupOf({ pattern, rules, decision, ...figures }: MupNode): Mup {
  return {
    pattern: patternFrom(pattern.conditions),
    ...figures,
    rules: rules.map(({ number }) => number),
    rationale: decision?.rationale ?? null,
  };
}

async function* mupPages(
  client: Client,
  id: string,
  { level, status }: MupFilter,
  limit: number,
): AsyncGenerator<Mup[]> {
  if (limit === 0) return;
  let left = limit;
  const variables = { id, level, status, first: Math.min(limit, PAGE_SIZE) };
  for await (const page of client.pages(
    MUPS,
    variables,
    (data: { run: { mups: Connection<MupNode> } }) => data.run.mups,
  )) {
    yield page.slice(0, left).map(mupOf);
    left -= page.length;
    if (left <= 0) return;
  }
}

export async function readFindings(client: Client, runId: string): Promise<Findings> {
  const { run } = await client.graphql<{ run: RunNode }>(RUN, { id: runId });
  const { id, status, progress, error, errorCode, version, ...figures } = run;
  requireSuccess('run', { id, status, progress, error, errorCode });
  const summary = {
    dataset: version.dataset.name,
    version: version.number,
    runId,
    rowCount: version.rowCount,
    contentHash: version.contentHash,
    ...figures,
    levels: run.levels.map((count) => ({ ...count, statuses: statusCountsOf(count.statuses) })),
    statuses: statusCountsOf(run.statuses),
  };
  return {
    title: `${version.dataset.name}, version ${version.number}, run ${runId}`,
    summary,
    mupPages: (filter, limit) => mupPages(client, runId, filter, limit),
    wholeCsv: () => client.download(`runs/${encodeURIComponent(runId)}/mups.csv`),
  };
}

/** The run that the flags name. A version without one is an error: an older version's run is never used in its place. */
export async function chooseRun(client: Client, dataset: string, flags: RunChoiceFlags): Promise<string> {
  const name = JSON.stringify(dataset);
  if (flags.run !== undefined) {
    const { run } = await client.graphql<{ run: { version: { dataset: { name: string } } } | null }>(
      'query ($id: ID!) { run(id: $id) { version { dataset { name } } } }',
      { id: flags.run },
    );
    if (run?.version.dataset.name !== dataset) throw notFound(`Dataset ${name} has no run ${flags.run}.`);
    return flags.run;
  }
  const { number, latestRun } = await readVersion<{ number: number; latestRun: { id: string } | null }>(
    client,
    dataset,
    flags.version,
    'number latestRun { id }',
  );
  if (!latestRun) throw notFound(`Version ${number} of ${name} has no finished run. Start one with "lacuna run".`);
  return latestRun.id;
}

export async function startRun(
  dataset: string,
  flags: SearchSettings & RunChoiceFlags & ListFlags & OutputFlags,
): Promise<void> {
  const client = connect();
  const id = await completeJob(client, 'run', { dataset, version: flags.version, ...searchSettingsOf(flags) });
  await printFindings(await readFindings(client, id), flags);
}

export async function listMups(dataset: string, flags: RunChoiceFlags & ListFlags & OutputFlags): Promise<void> {
  const client = connect();
  await printFindings(await readFindings(client, await chooseRun(client, dataset, flags)), flags);
}
