import { badInput } from '../../coverage/errors.js';
import { type Attribute, findPattern } from '../../coverage/pattern.js';
import { resolveRunSettings } from '../../coverage/run-settings.js';
import { type ComparedSettings, sameSettings } from '../../coverage/same-settings.js';
import { gapFrom } from '../../library/patterns.js';
import type { Gap, SearchSettings } from '../../library/types.js';
import { PAGE_SIZE } from '../findings.js';
import { type SearchFlags, searchSettingsOf } from '../flags/table.js';
import { graphql } from '../generated/gql.js';
import type { StandardFragment } from '../generated/graphql.js';
import { type Client, connect, found } from '../remote/client.js';
import { requireDataset, requireVersion } from '../remote/datasets.js';
import { readDecisions } from '../remote/decisions.js';
import { readFindings } from '../remote/findings.js';
import { awaitRun } from '../remote/jobs.js';
import { completeRun } from '../remote/runs.js';
import { requireDeepEnough } from './conditions.js';
import { compares, type ConditionFlags, type NewMup, OPEN, type Subject } from './outcome.js';

interface CheckedRun {
  readonly id: string;
  readonly version: number;
  readonly threshold: number;
  /** Those that were searched. */
  readonly attributes: readonly Attribute[];
}

const VERSION = graphql(`
  query CheckedVersion($name: String!, $number: Int) {
    dataset(name: $name) {
      standard {
        ...Standard
      }
      version(number: $number) {
        number
        standardProblem
        standardRun {
          ...RunState
          attributes
          threshold
          thresholdRate
          maxLevel
        }
        rowCount
        attributes {
          name
          values {
            value
          }
        }
      }
    }
  }
`);

const VERSIONS = graphql(`
  query Versions($name: String!, $after: String) {
    dataset(name: $name) {
      versions(newestFirst: true, after: $after) {
        nodes {
          number
          withdrawnAt
        }
        pageInfo {
          ...Page
        }
      }
    }
  }
`);

const RUNS = graphql(`
  query RunsOfVersion($name: String!, $number: Int, $after: String) {
    dataset(name: $name) {
      version(number: $number) {
        runs(status: [SUCCEEDED], first: 200, after: $after) {
          nodes {
            id
            attributes
            threshold
            thresholdRate
            maxLevel
          }
          pageInfo {
            ...Page
          }
        }
      }
    }
  }
`);

const FINDING = graphql(`
  query Finding($id: ID!, $pattern: [ConditionInput!]!) {
    run(id: $id) {
      finding(pattern: $pattern) {
        coverage
        state
        status
      }
    }
  }
`);

const NEW_MUPS = graphql(`
  query NewMups($earlier: ID!, $later: ID!, $status: [MupStatus!], $first: Int, $after: String) {
    runComparison(before: $earlier, after: $later) {
      changes(kind: [NEW], status: $status, first: $first, after: $after) {
        nodes {
          pattern {
            ...Conditions
          }
          before {
            coverage
          }
          after {
            coverage
          }
        }
        pageInfo {
          ...Page
        }
      }
    }
  }
`);

/**
 * A run of exactly this version with exactly these settings, started if there is none. Every setting is spelt out,
 * since the server would otherwise take them from whatever run anyone started last.
 */
async function runFor(
  client: Client,
  name: string,
  number: number | undefined,
  flags: SearchSettings,
): Promise<CheckedRun> {
  const version = requireVersion(name, number, await client.graphql(VERSION, { name, number }));
  const all = version.attributes.map(({ name, values }) => ({ name, values: values.map(({ value }) => value) }));
  const { positions, threshold, maxLevel } = resolveRunSettings(all, version.rowCount, flags);
  const attributes = positions.map((position) => all[position]);
  const names = attributes.map((attribute) => attribute.name);
  const { thresholdRate, algorithm } = flags;

  const runs = await client.all(
    RUNS,
    { name, number: version.number },
    (data) => requireVersion(name, number, data).runs,
  );
  const isSame = (run: ComparedSettings): boolean =>
    sameSettings(run, { attributes: names, threshold, thresholdRate, maxLevel });
  const { standardRun } = version;
  const same =
    runs.find(isSame)?.id ?? (standardRun && isSame(standardRun) ? await awaitRun(client, standardRun) : undefined);
  const input = {
    dataset: name,
    version: version.number,
    attributes: names,
    ...(thresholdRate === undefined ? { threshold } : { thresholdRate }),
    maxLevel,
    algorithm,
  };
  return { id: same ?? (await completeRun(client, input)), version: version.number, threshold, attributes };
}

async function hiddenGaps(client: Client, dataset: string, run: CheckedRun): Promise<Gap[]> {
  const gaps: Gap[] = [];
  for (const { verdict, pattern } of await readDecisions(client, dataset)) {
    if (verdict !== 'MATERIAL' || !findPattern(pattern.conditions, run.attributes)) continue;
    const data = await client.graphql(FINDING, { id: run.id, pattern: pattern.conditions });
    const { coverage, state, status } = found(data.run, `run ${run.id}`).finding;
    if (state === 'UNCOVERED' && status === 'MATERIAL') gaps.push(gapFrom(pattern.conditions, coverage, run.threshold));
  }
  return gaps;
}

async function* newOpenMups(client: Client, earlier: CheckedRun, later: CheckedRun): AsyncGenerator<NewMup> {
  const pages = client.pages(
    NEW_MUPS,
    { earlier: earlier.id, later: later.id, status: OPEN.status, first: PAGE_SIZE },
    (data) => data.runComparison.changes,
  );
  for await (const page of pages) {
    for (const { pattern, before, after } of page) {
      yield {
        ...gapFrom(pattern.conditions, after.coverage ?? 0, later.threshold),
        previousCoverage: before.coverage ?? 0,
      };
    }
  }
}

/** The flags alone, if they set anything. Otherwise the dataset's standard, if it has one. */
function settingsOf(
  flags: SearchFlags,
  standard: StandardFragment | null,
): { settings: SearchSettings; standard?: number } {
  const { algorithm, ...given } = searchSettingsOf(flags);
  if (!standard || Object.values(given).some((value) => value !== undefined))
    return { settings: { ...given, algorithm } };
  const { attributes, threshold, thresholdRate, maxLevel } = standard;
  return {
    standard: standard.number,
    settings: {
      attributes: attributes ?? undefined,
      threshold: threshold ?? undefined,
      thresholdRate: thresholdRate ?? undefined,
      maxLevel: maxLevel ?? undefined,
      algorithm,
    },
  };
}

/** By default the nearest earlier version that was not withdrawn. */
async function previousVersionOf(client: Client, name: string, number: number, given?: number): Promise<number> {
  if (given !== undefined && given >= number) {
    throw badInput(`--previous-version must be below ${number}, the version that is checked.`);
  }
  if (given !== undefined) return given;
  for await (const page of client.pages(VERSIONS, { name }, (data) => requireDataset(name, data).versions)) {
    const previous = page.find((version) => version.number < number && version.withdrawnAt === null);
    if (previous) return previous.number;
  }
  throw badInput(
    `Version ${number} has no version before it to compare with. Leave out --no-new-open-mups and --no-lost-coverage.`,
  );
}

export async function datasetSubject(
  dataset: string,
  flags: SearchFlags & ConditionFlags & { version?: number; previousVersion?: number },
): Promise<Subject> {
  const client = connect();
  const data = await client.graphql(VERSION, { name: dataset, number: flags.version });
  const { number, standardProblem } = requireVersion(dataset, flags.version, data);
  const { settings, standard } = settingsOf(flags, requireDataset(dataset, data).standard);
  if (standard && standardProblem) throw badInput(standardProblem);
  requireDeepEnough(flags, settings.maxLevel);
  const earlier = compares(flags)
    ? await runFor(client, dataset, await previousVersionOf(client, dataset, number, flags.previousVersion), settings)
    : undefined;
  const run = await runFor(client, dataset, number, settings);
  return {
    findings: await readFindings(client, run.id),
    standard,
    hiddenGaps: () => hiddenGaps(client, dataset, run),
    previous: earlier && {
      title: `version ${earlier.version}`,
      threshold: earlier.threshold,
      newOpenMups: () => newOpenMups(client, earlier, run),
    },
  };
}
