import type { ReactNode } from 'react';
import { useUnit } from '../datasets/unit.js';
import { Pattern } from '../gaps/pattern.js';
import { graphql } from '../generated/gql.js';
import type { PatternPartsFragment, RuleFactsFragment } from '../generated/graphql.js';
import { count, eitherOf } from '../ui/format.js';
import { More, Notice } from '../ui/layout.js';
import { Table } from '../ui/table.js';

graphql(`
  fragment RuleFacts on Rule {
    number
    description
    text
    applies
    violatingRows
    clauses {
      attribute
      values
      negate
    }
    violations(first: 20) {
      pattern {
        ...PatternParts
      }
      coverage
    }
  }
`);

export function GroupRows({
  label,
  groups,
}: {
  label: string;
  groups: { pattern: PatternPartsFragment; coverage: number }[];
}): ReactNode {
  const { Many } = useUnit();
  return (
    <Table
      label={label}
      rows={groups}
      columns={[
        { heading: 'Group', cell: ({ pattern }) => <Pattern of={pattern} /> },
        { heading: Many, numeric: true, cell: ({ coverage }) => count(coverage) },
      ]}
    />
  );
}

/** The combinations that contradict a rule. */
export function Violations(props: {
  label: string;
  rule: Pick<RuleFactsFragment, 'violatingRows' | 'violations'>;
}): ReactNode {
  const unit = useUnit();
  const { violatingRows, violations } = props.rule;
  const unlisted = violatingRows - violations.reduce((sum, { coverage }) => sum + coverage, 0);
  return (
    <>
      <GroupRows label={props.label} groups={violations} />
      {unlisted > 0 && <small>And {unit.of(unlisted)} in rarer combinations.</small>}
    </>
  );
}

/** Values are quoted, since "80 and over" would otherwise run into the next clause. */
export function ruleSentence({ clauses }: Pick<RuleFactsFragment, 'clauses'>, one: string): string {
  const parts = clauses.map(({ attribute, values, negate }) => {
    const quoted = values.map((value) => `“${value}”`);
    return `${attribute} is ${negate ? 'not ' : ''}${eitherOf(quoted)}`;
  });
  return `No ${one} can exist where ${parts.join(' and ')}.`;
}

/** A rule in words, with the rows of the latest version that it calls impossible. */
export function RuleNote({ rule }: { rule: RuleFactsFragment }): ReactNode {
  const unit = useUnit();
  return (
    <div className="stack tight">
      <strong>
        Rule {rule.number}
        {rule.description && `: ${rule.description}`}
      </strong>
      <p>{ruleSentence(rule, unit.one)}</p>
      {!rule.applies && (
        <Notice tone="warning">
          This rule does not apply to the latest version. That version lacks what it names, or the rules together would
          leave nothing possible.
        </Notice>
      )}
      {rule.violatingRows === 0 ? (
        <small>Nothing in the data contradicts it.</small>
      ) : (
        <>
          <Notice tone="warning">
            {unit.of(rule.violatingRows)} {rule.violatingRows === 1 ? 'contradicts' : 'contradict'} this rule. Either
            the rule or the data is wrong.
          </Notice>
          <More title={`Show those ${unit.many}`}>
            <Violations label={`${unit.Many} that contradict rule ${rule.number}`} rule={rule} />
          </More>
        </>
      )}
    </div>
  );
}
