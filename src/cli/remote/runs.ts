import { notFound } from '../../coverage/errors.js';
import type { Condition } from '../../coverage/pattern.js';
import type { MupStatus } from '../../coverage/statuses/types.js';
import { patternFrom } from '../../library/patterns.js';
import type { AnalysisSummary, Mup, MupFilter, SearchSettings, StatusCounts } from '../../library/types.js';
import { type Findings, PAGE_SIZE } from '../findings.js';
import { type ListFlags, type OutputFlags, type RunChoiceFlags, searchSettingsOf } from '../flags/table.js';
import { graphql } from '../generated/gql.js';
import type { MupFragment } from '../generated/graphql.js';
import { printFindings } from '../views/mups.js';
import { type Client, connect, found } from './client.js';
import { requireDataset, requireVersion } from './datasets.js';
import { completeJob, requireSuccess } from './jobs.js';

export interface PatternNode {
  readonly conditions: Condition[];
}
export const PATTERN = '{ conditions { attribute value } }';

type StatusNodes = readonly { status: MupStatus; mupCount: number }[];

const RUN = graphql(`
  query Findings($id: ID!) {
    run(id: $id) {
      ...RunState
      version {
        number
        rowCount
        contentHash
        dataset {
          name
        }
      }
      attributes
      threshold
      thresholdRate
      maxLevel
      algorithm
      mupCount
      levels {
        level
        mupCount
        statuses {
          status
          mupCount
        }
      }
      statuses {
        status
        mupCount
      }
      coverageGap
      maxCoveredLevel
    }
  }
`);

graphql(`
  fragment Mup on Mup {
    pattern {
      ...Conditions
    }
    level
    coverage
    deficit
    valueCount
    status
    rules {
      number
    }
    decision {
      rationale
    }
    kind
    expected
    pValue
    populationShare
  }
`);

const MUPS = graphql(`
  query Mups($id: ID!, $level: Int, $status: [MupStatus!], $first: Int, $after: String) {
    run(id: $id) {
      mups(level: $level, status: $status, first: $first, after: $after) {
        nodes {
          ...Mup
        }
        pageInfo {
          ...Page
        }
      }
    }
  }
`);

const DATASET_OF_RUN = graphql(`
  query DatasetOfRun($name: String!, $id: ID!) {
    dataset(name: $name) {
      id
    }
    run(id: $id) {
      version {
        dataset {
          id
        }
      }
    }
  }
`);

const LATEST_RUN = graphql(`
  query LatestRun($name: String!, $number: Int) {
    dataset(name: $name) {
      version(number: $number) {
        number
        latestRun {
          id
        }
      }
    }
  }
`);

function statusCountsOf(nodes: StatusNodes): StatusCounts {
  return Object.fromEntries(nodes.map(({ status, mupCount }) => [status, mupCount])) as StatusCounts;
}

function mupOf({ pattern, rules, decision, kind, expected, pValue, populationShare, ...figures }: MupFragment): Mup {
  return {
    pattern: patternFrom(pattern.conditions),
    ...figures,
    rules: rules.map(({ number }) => number),
    rationale: decision?.rationale ?? null,
    kind,
    expected,
    pValue,
    populationShare,
  } as Mup;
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
  for await (const page of client.pages(MUPS, variables, ({ run }) => found(run, `run ${id}`).mups)) {
    yield page.slice(0, left).map(mupOf);
    left -= page.length;
    if (left <= 0) return;
  }
}

export async function readFindings(client: Client, runId: string): Promise<Findings> {
  const run = found((await client.graphql(RUN, { id: runId })).run, `run ${runId}`);
  const { id, status, progress, error, errorCode, version, ...figures } = run;
  requireSuccess('run', { id, status, progress, error, errorCode });
  const summary = {
    dataset: version.dataset.name,
    version: version.number,
    runId,
    rowCount: version.rowCount,
    contentHash: version.contentHash,
    ...(figures as typeof figures & Pick<AnalysisSummary, 'mupCount' | 'coverageGap' | 'maxCoveredLevel'>),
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
    const data = await client.graphql(DATASET_OF_RUN, { name: dataset, id: flags.run });
    // By id, since a dataset that was renamed answers to its old name too.
    if (data.run?.version.dataset.id !== requireDataset(dataset, data).id) {
      throw notFound(`Dataset ${name} has no run ${flags.run}.`);
    }
    return flags.run;
  }
  const data = await client.graphql(LATEST_RUN, { name: dataset, number: flags.version });
  const { number, latestRun } = requireVersion(dataset, flags.version, data);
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
