import { badInput } from '../../coverage/errors.js';
import { type Condition, patternText } from '../../coverage/pattern.js';
import { unitsOf } from '../../coverage/wording.js';
import { parseDecisions } from '../../library/inputs.js';
import { conditionsFrom, patternFrom } from '../../library/patterns.js';
import type { Verdict } from '../../library/types.js';
import { unitOf } from '../../report/content.js';
import { readListFile } from '../flags/json-file.js';
import type { OutputFlags } from '../flags/table.js';
import { graphql } from '../generated/gql.js';
import type { DecisionFragment, DecisionInput } from '../generated/graphql.js';
import { printResult } from '../output/print.js';
import { table } from '../output/table.js';
import { wordFor } from '../output/text.js';
import { type Client, connect } from './client.js';
import { requireDataset } from './datasets.js';

graphql(`
  fragment Decision on Decision {
    id
    number
    pattern {
      ...Conditions
    }
    verdict
    rationale
    version {
      number
      unit
    }
    coverage
    supersedes {
      id
    }
    supersededBy {
      id
    }
    author
    createdAt
  }
`);

const DECISIONS = graphql(`
  query Decisions($name: String!, $currentOnly: Boolean!, $after: String) {
    dataset(name: $name) {
      decisions(currentOnly: $currentOnly, first: 200, after: $after) {
        nodes {
          ...Decision
        }
        pageInfo {
          ...Page
        }
      }
    }
  }
`);

const RECORD = graphql(`
  mutation RecordDecisions($input: DecisionBatchRecordInput!) {
    recorded: decisionBatchRecord(input: $input) {
      decisions {
        ...Decision
      }
    }
  }
`);

export interface RecordFlags extends OutputFlags {
  readonly verdict?: Verdict;
  readonly rationale?: string;
  readonly supersedes?: string;
  readonly version?: number;
  readonly file?: string;
}

function printDecisions(dataset: string, nodes: readonly DecisionFragment[], flags: OutputFlags): Promise<void> {
  const decisions = nodes.map((node) => ({
    ...node,
    pattern: patternFrom(node.pattern.conditions),
    version: node.version.number,
    supersedes: node.supersedes?.id ?? null,
    supersededBy: node.supersededBy?.id ?? null,
  }));
  const rows = nodes.map((node) => [
    node.id,
    wordFor(node.verdict) + (node.supersededBy ? ' (superseded)' : ''),
    node.author,
    node.version.number,
    { figure: unitsOf(node.coverage, unitOf(node.version)) },
    `${patternText(node.pattern.conditions)}  [${node.rationale}]`,
  ]);
  return printResult(flags, { dataset, decisions }, () =>
    rows.length === 0
      ? [`${dataset} has no decisions. Add some with "lacuna decisions record".`]
      : table(['Decision', 'Verdict', 'By', 'Version', 'It had', 'Pattern'], rows),
  );
}

/** `supersedes` is only ever what the user gave: looking it up here would overwrite a verdict that they never saw. */
async function inputsOf(pattern: readonly Condition[], flags: RecordFlags): Promise<DecisionInput[]> {
  const { file, verdict, rationale, supersedes, version } = flags;
  if (file === undefined) {
    if (pattern.length === 0 || verdict === undefined || rationale === undefined) {
      throw badInput('Give a pattern (such as sex=Female) with --verdict and --rationale, or else --file.');
    }
    return [{ pattern, verdict, rationale, supersedes, version }];
  }
  if (pattern.length > 0 || (verdict ?? rationale ?? supersedes) !== undefined) {
    throw badInput('With --file, each pattern, verdict, rationale and supersedes belongs in the file.');
  }
  return (await readListFile(file, 'decisions', parseDecisions)).map((decision) => ({
    pattern: conditionsFrom(decision.pattern),
    verdict: decision.verdict,
    rationale: decision.rationale,
    supersedes: decision.supersedes ?? undefined,
    version: decision.version ?? version,
  }));
}

export async function recordDecisions(
  dataset: string,
  pattern: readonly Condition[],
  flags: RecordFlags,
): Promise<void> {
  const decisions = await inputsOf(pattern, flags);
  const { recorded } = await connect().graphql(RECORD, { input: { dataset, decisions } });
  await printDecisions(dataset, recorded.decisions, flags);
}

export function readDecisions(client: Client, dataset: string, { all = false } = {}): Promise<DecisionFragment[]> {
  return client.all(DECISIONS, { name: dataset, currentOnly: !all }, (data) => requireDataset(dataset, data).decisions);
}

export async function listDecisions(dataset: string, flags: OutputFlags & { all?: boolean }): Promise<void> {
  await printDecisions(dataset, (await readDecisions(connect(), dataset, flags)).reverse(), flags);
}
