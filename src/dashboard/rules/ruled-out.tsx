import type { ReactNode } from 'react';
import { useData, type Result } from '../api/hooks.js';
import { useDataset } from '../datasets/dataset-context.js';
import { graphql } from '../generated/gql.js';
import type { RuleInput, RulePreviewQuery as RulePreviewData } from '../generated/graphql.js';
import { plural } from '../ui/format.js';
import { More } from '../ui/layout.js';
import { GroupRows } from './rule-note.js';

const RulePreviewQuery = graphql(`
  query RulePreview($dataset: String!, $rules: [RuleInput!]!) {
    dataset(name: $dataset) {
      oraclePreview(rules: $rules) {
        rules {
          ...RuleFacts
        }
        infeasibleMupCount
        infeasibleMups {
          pattern {
            ...PatternParts
          }
          coverage
        }
      }
    }
  }
`);

/** What a rule set would do, without saving it. */
export function useRulePreview(rules: RuleInput[]): Result<RulePreviewData> {
  return useData(RulePreviewQuery, { dataset: useDataset().name, rules });
}

export function RuledOut({
  preview,
}: {
  preview: NonNullable<RulePreviewData['dataset']>['oraclePreview'];
}): ReactNode {
  const { infeasibleMupCount: total, infeasibleMups: listed } = preview;
  if (total === null)
    return <p className="muted">Once the gaps have been found, those that the rules exclude will show here.</p>;
  return (
    <>
      <p>
        Together, the rules make <strong>{plural(total, 'gap')}</strong> of the latest run impossible.
      </p>
      {total > 0 && (
        <More title={listed.length < total ? `Show the first ${listed.length}` : 'Show those gaps'}>
          <GroupRows label="Impossible gaps" groups={listed} />
        </More>
      )}
    </>
  );
}
