import type { ReactNode } from 'react';
import { Pattern } from '../gaps/pattern.js';
import { graphql } from '../generated/gql.js';
import type { PatternPartsFragment, RuleFactsFragment } from '../generated/graphql.js';
import { count, plural } from '../ui/format.js';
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
  return (
    <Table
      label={label}
      rows={groups}
      columns={[
        { heading: 'Group', cell: ({ pattern }) => <Pattern of={pattern} /> },
        { heading: 'Rows', numeric: true, cell: ({ coverage }) => count(coverage) },
      ]}
    />
  );
}

/** A rule in words, with the rows of the latest version that it calls impossible. */
export function RuleNote({ rule }: { rule: RuleFactsFragment }): ReactNode {
  const unlisted = rule.violatingRows - rule.violations.reduce((sum, { coverage }) => sum + coverage, 0);
  return (
    <div className="stack tight">
      <strong>
        Rule {rule.number}
        {rule.description && `: ${rule.description}`}
      </strong>
      <p>No row can exist where {rule.text}.</p>
      {!rule.applies && (
        <Notice tone="warning">
          This rule does not apply to the latest version. That version lacks what it names, or the rules together would
          leave no row possible.
        </Notice>
      )}
      {rule.violatingRows === 0 ? (
        <small>No row of the data contradicts it.</small>
      ) : (
        <>
          <Notice tone="warning">
            {plural(rule.violatingRows, 'row contradicts', 'rows contradict')} this rule. Either the rule or the data is
            wrong.
          </Notice>
          <More title="Show those rows">
            <GroupRows label={`Rows that contradict rule ${rule.number}`} groups={rule.violations} />
            {unlisted > 0 && <small>And {plural(unlisted, 'more row')} in rarer combinations.</small>}
          </More>
        </>
      )}
    </div>
  );
}
