import { notFound } from '../../coverage/errors.js';
import type { Rule } from '../../coverage/statuses/types.js';
import { parseRules } from '../../library/inputs.js';
import { countOf } from '../../coverage/wording.js';
import { readListFile } from '../flags/json-file.js';
import type { OutputFlags } from '../flags/table.js';
import { printResult } from '../output/print.js';
import { table } from '../output/table.js';
import { minuteOf } from '../output/text.js';
import { connect } from './client.js';
import { type InDataset, requireDataset } from './datasets.js';

interface RuleNode extends Rule {
  readonly number: number;
  readonly text: string;
  readonly applies: boolean;
  readonly violatingRows: number;
}
const RULES = 'rules { number description clauses { attribute values negate } text applies violatingRows }';

interface OracleNode {
  readonly number: number;
  readonly author: string | null;
  readonly createdAt: string | null;
  readonly rules: readonly RuleNode[];
}
const ORACLE = `number author createdAt ${RULES}`;

/** Number 0 is also what `supersedes` takes for "there were none". */
const NO_ORACLE: OracleNode = { number: 0, author: null, createdAt: null, rules: [] };

function ruleLines(rules: readonly RuleNode[]): string[] {
  const rows = rules.map(({ number, applies, violatingRows, text, description }) => [
    number,
    violatingRows,
    text + (description ? `  [${description}]` : '') + (applies ? '' : '  (does not apply to the latest version)'),
  ]);
  return rules.length === 0 ? [] : ['', ...table(['Rule', 'Rows against', 'Impossible'], rows)];
}

function printOracle(dataset: string, oracle: OracleNode, flags: OutputFlags): Promise<void> {
  const { number, rules, author, createdAt } = oracle;
  return printResult(flags, { dataset, ...oracle }, () => [
    createdAt === null
      ? `${dataset} has no rules. Give it some with "lacuna rules set".`
      : `${dataset}, rule set ${number}: ${countOf(rules.length, 'rule')}, by ${author}, ${minuteOf(createdAt)}`,
    ...ruleLines(rules),
  ]);
}

export async function listRules(name: string, flags: OutputFlags & { number?: number }): Promise<void> {
  const data = await connect().graphql<InDataset<{ oracle: OracleNode | null }>>(
    `query ($name: String!, $number: Int) { dataset(name: $name) { oracle(number: $number) { ${ORACLE} } } }`,
    { name, number: flags.number },
  );
  const { oracle } = requireDataset(name, data);
  if (!oracle && flags.number) throw notFound(`Dataset ${JSON.stringify(name)} has no rule set ${flags.number}.`);
  await printOracle(name, oracle ?? NO_ORACLE, flags);
}

async function previewRules(name: string, rules: readonly Rule[], flags: OutputFlags): Promise<void> {
  const data = await connect().graphql<
    InDataset<{ preview: { infeasibleMupCount: number | null; rules: RuleNode[] } }>
  >(
    `query ($name: String!, $rules: [RuleInput!]!) {
      dataset(name: $name) { preview: oraclePreview(rules: $rules) { infeasibleMupCount ${RULES} } }
    }`,
    { name, rules },
  );
  const { preview } = requireDataset(name, data);
  const ruledOut = preview.infeasibleMupCount;
  await printResult(flags, { dataset: name, ...preview }, () => [
    `Nothing was saved.${ruledOut === null ? '' : ` These rules would make ${countOf(ruledOut, 'MUP')} of the latest run infeasible.`}`,
    ...ruleLines(preview.rules),
  ]);
}

export async function setRules(
  dataset: string,
  file: string,
  flags: OutputFlags & { dryRun?: boolean; supersedes?: number },
): Promise<void> {
  const rules = await readListFile(file, 'rules', parseRules);
  if (flags.dryRun) return previewRules(dataset, rules, flags);
  const { oracleUpdate } = await connect().graphql<{ oracleUpdate: { oracle: OracleNode } }>(
    `mutation ($input: OracleUpdateInput!) { oracleUpdate(input: $input) { oracle { ${ORACLE} } } }`,
    { input: { dataset, rules, supersedes: flags.supersedes } },
  );
  await printOracle(dataset, oracleUpdate.oracle, flags);
}
