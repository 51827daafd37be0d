import { notFound } from '../../coverage/errors.js';
import { type RunChoiceFlags, type SearchFlags, searchSettingsOf } from '../flags/table.js';
import { graphql } from '../generated/gql.js';
import type { RunStartInput } from '../generated/graphql.js';
import { warnOfLongSearch } from '../output/long-search.js';
import { checkFindingsFlags, type FindingsFlags, printFindings } from '../views/mups.js';
import { type Client, connect } from './client.js';
import { requireDataset, requireVersion } from './datasets.js';
import { readFindings } from './findings.js';
import { awaitRun, completeJob } from './jobs.js';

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
        standardRun {
          ...RunState
        }
        latestRun {
          id
        }
      }
    }
  }
`);

const FORECAST = graphql(`
  query Forecast($id: ID!) {
    run(id: $id) {
      quickLevel
    }
  }
`);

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
  const { number, standardRun, latestRun } = requireVersion(dataset, flags.version, data);
  // An import starts it, so the next command often finds it still under way.
  if (standardRun) return awaitRun(client, standardRun);
  if (!latestRun) throw notFound(`Version ${number} of ${name} has no finished run. Start one with "lacuna run".`);
  return latestRun.id;
}

/** Starts a run and waits for it to succeed. Gives its id. */
export function completeRun(client: Client, input: RunStartInput): Promise<string> {
  return completeJob(client, 'run', input, async (id) => {
    const quickLevel = (await client.graphql(FORECAST, { id })).run?.quickLevel;
    if (quickLevel != null) warnOfLongSearch({ quickLevel });
  });
}

export async function startRun(dataset: string, flags: SearchFlags & RunChoiceFlags & FindingsFlags): Promise<void> {
  checkFindingsFlags(flags);
  const client = connect();
  const id = await completeRun(client, { dataset, version: flags.version, ...searchSettingsOf(flags) });
  await printFindings(await readFindings(client, id), flags);
}

export async function listMups(dataset: string, flags: RunChoiceFlags & FindingsFlags): Promise<void> {
  checkFindingsFlags(flags);
  const client = connect();
  await printFindings(await readFindings(client, await chooseRun(client, dataset, flags)), flags);
}
