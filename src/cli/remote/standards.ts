import { thresholdBrief } from '../../coverage/thresholds.js';
import type { SearchSettings } from '../../library/types.js';
import { unitOf } from '../../report/content.js';
import { type OutputFlags, searchSettingsOf } from '../flags/table.js';
import { graphql } from '../generated/gql.js';
import type { CountUnit, StandardFragment } from '../generated/graphql.js';
import { printResult } from '../output/print.js';
import { minuteOf } from '../output/text.js';
import { printWarnings } from '../views/file.js';
import { connect } from './client.js';
import { requireDataset } from './datasets.js';

graphql(`
  fragment Standard on Standard {
    number
    attributes
    threshold
    thresholdRate
    maxLevel
    rationale
    author
    createdAt
  }
`);

const SET = graphql(`
  mutation SetStandard($input: StandardSetInput!) {
    standardSet(input: $input) {
      standard {
        ...Standard
      }
      run {
        id
        version {
          number
          unit
        }
      }
    }
  }
`);

const STANDARD = graphql(`
  query Standard($name: String!) {
    dataset(name: $name) {
      standard {
        ...Standard
      }
      version {
        unit
        standardProblem
      }
    }
  }
`);

const STANDARDS = graphql(`
  query Standards($name: String!, $after: String) {
    dataset(name: $name) {
      standards(first: 200, after: $after) {
        nodes {
          ...Standard
        }
        pageInfo {
          ...Page
        }
      }
    }
  }
`);

function standardLines(dataset: string, standard: StandardFragment, version: { unit?: CountUnit }): string[] {
  const { number, attributes, threshold, thresholdRate, maxLevel, rationale, author, createdAt } = standard;
  return [
    `${dataset}, standard ${number}, by ${author}, ${minuteOf(createdAt)}`,
    `  Attributes  ${attributes?.join(', ') ?? 'all that each version has'}`,
    `  Threshold   ${threshold === null ? `a rate of ${thresholdRate}` : thresholdBrief(threshold, unitOf(version))}`,
    ...(maxLevel === null ? [] : [`  Level cap   ${maxLevel}`]),
    `  Why         ${rationale}`,
  ];
}

export async function setStandard(
  dataset: string,
  flags: SearchSettings & OutputFlags & { rationale: string; supersedes?: number },
): Promise<void> {
  const { rationale, supersedes } = flags;
  const { standardSet } = await connect().graphql(SET, {
    input: { dataset, ...searchSettingsOf(flags), rationale, supersedes },
  });
  const { standard, run } = standardSet;
  await printResult(flags, { dataset, standard, runId: run.id }, () => [
    ...standardLines(dataset, standard, run.version),
    `Run ${run.id} of version ${run.version.number} has these settings, and each new version will be run with them.`,
  ]);
}

export async function showStandard(name: string, flags: OutputFlags & { all?: boolean }): Promise<void> {
  const client = connect();
  const { standard, version } = requireDataset(name, await client.graphql(STANDARD, { name }));
  const standards = flags.all
    ? await client.all(STANDARDS, { name }, (data) => requireDataset(name, data).standards)
    : undefined;
  printWarnings(version?.standardProblem ? [version.standardProblem] : []);
  await printResult(flags, { dataset: name, standard, standards }, () =>
    standard
      ? (standards ?? [standard]).flatMap((one) => standardLines(name, one, version ?? {}))
      : [`${name} has no standard. Agree on one with "lacuna standard set".`],
  );
}
