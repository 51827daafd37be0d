import { badInput } from '../../coverage/errors.js';
import { type Attribute, findPattern } from '../../coverage/pattern.js';
import { resolveRunSettings } from '../../coverage/run-settings.js';
import { gapFrom } from '../../library/patterns.js';
import type { Gap, SearchSettings } from '../../library/types.js';
import { PAGE_SIZE } from '../findings.js';
import { type Client, connect, type Connection, PAGE_INFO } from '../remote/client.js';
import { readVersion } from '../remote/datasets.js';
import { readDecisions } from '../remote/decisions.js';
import { completeJob } from '../remote/jobs.js';
import { PATTERN, type PatternNode, readFindings } from '../remote/runs.js';
import { compares, type ConditionFlags, type NewMup, OPEN, type Subject } from './conditions.js';

interface VersionNode {
  readonly number: number;
  readonly rowCount: number;
  readonly attributes: readonly { name: string; values: { value: string }[] }[];
}

interface RunNode {
  readonly id: string;
  readonly attributes: readonly string[];
  readonly threshold: number;
  readonly thresholdRate: number | null;
  readonly maxLevel: number | null;
}

interface CheckedRun {
  readonly id: string;
  readonly version: number;
  readonly threshold: number;
  /** Those that were searched. */
  readonly attributes: readonly Attribute[];
}

const RUNS = `query ($name: String!, $number: Int, $after: String) {
  dataset(name: $name) {
    version(number: $number) {
      runs(status: [SUCCEEDED], first: 200, after: $after) {
        nodes { id attributes threshold thresholdRate maxLevel }
        ${PAGE_INFO}
      }
    }
  }
}`;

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
  const version = await readVersion<VersionNode>(
    client,
    name,
    number,
    'number rowCount attributes { name values { value } }',
  );
  const all = version.attributes.map(({ name, values }) => ({ name, values: values.map(({ value }) => value) }));
  const { positions, threshold, maxLevel } = resolveRunSettings(all, version.rowCount, flags);
  const attributes = positions.map((position) => all[position]);
  const names = attributes.map((attribute) => attribute.name);
  const { thresholdRate, algorithm } = flags;

  const runs = await client.all(
    RUNS,
    { name, number: version.number },
    (data: { dataset: { version: { runs: Connection<RunNode> } } }) => data.dataset.version.runs,
  );
  const wanted = JSON.stringify([names, threshold, thresholdRate, maxLevel]);
  const same = runs.find(
    (run) => JSON.stringify([run.attributes, run.threshold, run.thresholdRate, run.maxLevel]) === wanted,
  );
  const input = {
    dataset: name,
    version: version.number,
    attributes: names,
    ...(thresholdRate === undefined ? { threshold } : { thresholdRate }),
    maxLevel,
    algorithm,
  };
  return { id: same?.id ?? (await completeJob(client, 'run', input)), version: version.number, threshold, attributes };
}

async function hiddenGaps(client: Client, dataset: string, run: CheckedRun): Promise<Gap[]> {
  const gaps: Gap[] = [];
  for (const { verdict, pattern } of await readDecisions(client, dataset)) {
    if (verdict !== 'MATERIAL' || !findPattern(pattern.conditions, run.attributes)) continue;
    const data = await client.graphql<{ run: { finding: { coverage: number; state: string; status: string } } }>(
      'query ($id: ID!, $pattern: [ConditionInput!]!) { run(id: $id) { finding(pattern: $pattern) { coverage state status } } }',
      { id: run.id, pattern: pattern.conditions },
    );
    const { coverage, state, status } = data.run.finding;
    if (state === 'UNCOVERED' && status === 'MATERIAL') gaps.push(gapFrom(pattern.conditions, coverage, run.threshold));
  }
  return gaps;
}

const NEW_MUPS = `query ($earlier: ID!, $later: ID!, $status: [MupStatus!], $after: String) {
  runComparison(before: $earlier, after: $later) {
    changes(kind: [NEW], status: $status, first: ${PAGE_SIZE}, after: $after) {
      nodes { pattern ${PATTERN} before { coverage } after { coverage } }
      ${PAGE_INFO}
    }
  }
}`;

interface ChangeNode {
  readonly pattern: PatternNode;
  readonly before: { coverage: number };
  readonly after: { coverage: number };
}

async function* newOpenMups(client: Client, earlier: CheckedRun, later: CheckedRun): AsyncGenerator<NewMup> {
  const pages = client.pages(
    NEW_MUPS,
    { earlier: earlier.id, later: later.id, ...OPEN },
    (data: { runComparison: { changes: Connection<ChangeNode> } }) => data.runComparison.changes,
  );
  for await (const page of pages) {
    for (const { pattern, before, after } of page) {
      yield { ...gapFrom(pattern.conditions, after.coverage, later.threshold), previousCoverage: before.coverage };
    }
  }
}

export async function datasetSubject(
  dataset: string,
  flags: SearchSettings & ConditionFlags & { version?: number; previousVersion?: number },
): Promise<Subject> {
  const client = connect();
  const { number } = await readVersion<{ number: number }>(client, dataset, flags.version, 'number');
  const { previousVersion = number - 1 } = flags;
  if (compares(flags) && !(previousVersion >= 1 && previousVersion < number)) {
    throw badInput(
      number === 1
        ? 'Version 1 has no version before it to compare with. Leave out --no-new-open-mups and --no-lost-coverage.'
        : `--previous-version must be below ${number}, the version that is checked.`,
    );
  }
  const earlier = compares(flags) ? await runFor(client, dataset, previousVersion, flags) : undefined;
  const run = await runFor(client, dataset, number, flags);
  return {
    findings: await readFindings(client, run.id),
    hiddenGaps: () => hiddenGaps(client, dataset, run),
    previous: earlier && {
      title: `version ${earlier.version}`,
      threshold: earlier.threshold,
      newOpenMups: () => newOpenMups(client, earlier, run),
    },
  };
}
