import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useData } from '../api/hooks.js';
import { useDataset } from '../datasets/dataset-context.js';
import { graphql } from '../generated/gql.js';
import type { PatternPartsFragment } from '../generated/graphql.js';
import { Checkbox } from '../ui/fields.js';
import { ButtonLink, Card, Empty, Page } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { useCursor } from '../ui/paging.js';
import { useParams } from '../ui/use-params.js';
import { DecisionNote } from './decision-note.js';
import { encodePattern, Pattern } from './pattern.js';

const DecisionsQuery = graphql(`
  query Decisions($dataset: String!, $currentOnly: Boolean, $first: Int, $after: String) {
    dataset(name: $dataset) {
      decisions(currentOnly: $currentOnly, first: $first, after: $after) {
        totalCount
        pageInfo {
          endCursor
        }
        nodes {
          ...DecisionFacts
        }
      }
    }
  }
`);

export function DecisionsView(): ReactNode {
  const { name, path } = useDataset();
  const params = useParams();
  const currentOnly = params.text('show') !== 'all';
  const { page, pager } = useCursor(currentOnly);
  const result = useData(DecisionsQuery, { dataset: name, currentOnly, ...page });
  return (
    <Page
      title="Decisions"
      lead="Which gaps matter, who said so, and why. A decision holds in later versions. It can be replaced, and the old one stays on record."
      actions={<ButtonLink href={path()}>Review the gaps</ButtonLink>}
    >
      <Card>
        <Checkbox
          label="Include those that were replaced"
          value={!currentOnly}
          onChange={(all) => params.set({ show: all ? 'all' : undefined })}
        />
        <Loaded result={result}>
          {({ dataset }) =>
            dataset?.decisions.totalCount ? (
              <>
                <ul className="entries">
                  {dataset.decisions.nodes.map((decision) => (
                    <li key={decision.id} className="stack tight">
                      <div>
                        <GroupLink pattern={decision.pattern} />
                      </div>
                      <DecisionNote decision={decision} />
                    </li>
                  ))}
                </ul>
                {pager(dataset.decisions)}
              </>
            ) : (
              <Empty title="No decisions yet">
                Every gap counts as open until an expert waives it or a rule excludes it.
              </Empty>
            )
          }
        </Loaded>
      </Card>
    </Page>
  );
}

/** Leads to the group's panel in the latest run that searched its attributes, if one did. */
function GroupLink({ pattern }: { pattern: PatternPartsFragment }): ReactNode {
  const { runs, path } = useDataset();
  const run = runs.find(({ attributes }) =>
    pattern.conditions.every(({ attribute }) => attributes.includes(attribute)),
  );
  const search = new URLSearchParams({ group: encodePattern(pattern.conditions) });
  return run ? (
    <Link href={path(`/runs/${run.id}?${search}`)}>
      <Pattern of={pattern} />
    </Link>
  ) : (
    <Pattern of={pattern} />
  );
}
