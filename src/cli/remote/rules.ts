import { notFound } from '../../coverage/errors.js';
import type { Rule } from '../../coverage/statuses/types.js';
import { parseRules } from '../../library/inputs.js';
import { countOf, pluralOf } from '../../coverage/wording.js';
import { unitOf } from '../../report/content.js';
import { readListFile } from '../flags/json-file.js';
import type { OutputFlags } from '../flags/table.js';
import { graphql } from '../generated/gql.js';
import type { CountUnit, OracleFragment, RuleFragment } from '../generated/graphql.js';
import { printResult } from '../output/print.js';
import { table } from '../output/table.js';
import { headingFor, minuteOf } from '../output/text.js';
import { connect } from './client.js';
import { requireDataset } from './datasets.js';

graphql(`
  fragment Rule on Rule {
    number
    description
    clauses {
      attribute
      values
      negate
    }
    text
    applies
    violatingRows
  }
`);

graphql(`
  fragment Oracle on Oracle {
    number
    author
    createdAt
    rules {
      ...Rule
    }
  }
`);

const ORACLE = graphql(`
  query Oracle($name: String!, $number: Int) {
    dataset(name: $name) {
      version {
        unit
      }
      oracle(number: $number) {
        ...Oracle
      }
    }
  }
`);

const PREVIEW = graphql(`
  query PreviewRules($name: String!, $rules: [RuleInput!]!) {
    dataset(name: $name) {
      version {
        unit
      }
      preview: oraclePreview(rules: $rules) {
        infeasibleMupCount
        rules {
          ...Rule
        }
      }
    }
  }
`);

const UPDATE = graphql(`
  mutation SetRules($input: OracleUpdateInput!) {
    oracleUpdate(input: $input) {
      dataset {
        version {
          unit
        }
      }
      oracle {
        ...Oracle
      }
    }
  }
`);

type OracleNode = OracleFragment | (Pick<OracleFragment, 'number' | 'rules'> & { author: null; createdAt: null });

/** Number 0 is also what `supersedes` takes for "there were none". */
const NO_ORACLE: OracleNode = { number: 0, author: null, createdAt: null, rules: [] };

type Latest = { readonly unit: CountUnit } | null;

function ruleLines(rules: readonly RuleFragment[], version: Latest): string[] {
  const rows = rules.map(({ number, applies, violatingRows, text, description }) => [
    number,
    violatingRows,
    text + (description ? `  [${description}]` : '') + (applies ? '' : '  (does not apply to the latest version)'),
  ]);
  return rules.length === 0
    ? []
    : ['', ...table(['Rule', `${headingFor(pluralOf(unitOf(version ?? {})))} against`, 'Impossible'], rows)];
}

function printOracle(dataset: string, oracle: OracleNode, version: Latest, flags: OutputFlags): Promise<void> {
  const { number, rules, author, createdAt } = oracle;
  return printResult(flags, { dataset, ...oracle }, () => [
    createdAt === null
      ? `${dataset} has no rules. Give it some with "lacuna rules set".`
      : `${dataset}, rule set ${number}: ${countOf(rules.length, 'rule')}, by ${author}, ${minuteOf(createdAt)}`,
    ...ruleLines(rules, version),
  ]);
}

export async function listRules(name: string, flags: OutputFlags & { number?: number }): Promise<void> {
  const data = await connect().graphql(ORACLE, { name, number: flags.number });
  const { oracle, version } = requireDataset(name, data);
  if (!oracle && flags.number) throw notFound(`Dataset ${JSON.stringify(name)} has no rule set ${flags.number}.`);
  await printOracle(name, oracle ?? NO_ORACLE, version, flags);
}

async function previewRules(name: string, rules: readonly Rule[], flags: OutputFlags): Promise<void> {
  const data = await connect().graphql(PREVIEW, { name, rules });
  const { preview, version } = requireDataset(name, data);
  const ruledOut = preview.infeasibleMupCount;
  await printResult(flags, { dataset: name, ...preview }, () => [
    `Nothing was saved.${ruledOut === null ? '' : ` These rules would make ${countOf(ruledOut, 'MUP')} of the latest run infeasible.`}`,
    ...ruleLines(preview.rules, version),
  ]);
}

export async function setRules(
  dataset: string,
  file: string,
  flags: OutputFlags & { dryRun?: boolean; supersedes?: number },
): Promise<void> {
  const rules = await readListFile(file, 'rules', parseRules);
  if (flags.dryRun) return previewRules(dataset, rules, flags);
  const { oracleUpdate } = await connect().graphql(UPDATE, { input: { dataset, rules, supersedes: flags.supersedes } });
  await printOracle(dataset, oracleUpdate.oracle, oracleUpdate.dataset.version, flags);
}
