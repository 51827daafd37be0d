import { useState, type ReactNode } from 'react';
import { useData } from '../api/hooks.js';
import { useDataset } from '../datasets/dataset-context.js';
import { useUnit } from '../datasets/unit.js';
import { graphql } from '../generated/gql.js';
import type { StandardFactsFragment } from '../generated/graphql.js';
import { Allowed } from '../shell/viewer.js';
import { asPercentage, listOf, when } from '../ui/format.js';
import { Card, Empty, More } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { useCursor } from '../ui/paging.js';
import { STANDARD_HINT, StandardDialog } from './standard-dialog.js';

const StandardsQuery = graphql(`
  query Standards($dataset: String!, $first: Int, $after: String) {
    dataset(name: $dataset) {
      standards(first: $first, after: $after) {
        totalCount
        pageInfo {
          endCursor
        }
        nodes {
          ...StandardFacts
        }
      }
    }
  }
  fragment StandardFacts on Standard {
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

export function StandardCard(): ReactNode {
  const { standard, runs } = useDataset();
  const [changing, setChanging] = useState(false);
  return (
    <Card
      title="Standard"
      lead={`The settings that everyone has agreed on. ${STANDARD_HINT}`}
      actions={
        <Allowed to="EXPERT">
          <button onClick={() => setChanging(true)}>{standard ? 'Change the standard' : 'Set a standard'}</button>
        </Allowed>
      }
    >
      {standard ? (
        <StandardNote of={standard} />
      ) : (
        <Empty title="No standard yet">Until there is one, the history follows whichever run was made last.</Empty>
      )}
      {standard && standard.number > 1 && (
        <More title={`All ${standard.number} standards`}>
          <AllStandards />
        </More>
      )}
      {changing && <StandardDialog like={standard ?? runs[0]} onClose={() => setChanging(false)} />}
    </Card>
  );
}

function AllStandards(): ReactNode {
  const { page, pager } = useCursor();
  return (
    <Loaded result={useData(StandardsQuery, { dataset: useDataset().name, ...page })}>
      {({ dataset }) =>
        dataset && (
          <>
            {dataset.standards.nodes.map((standard) => (
              <StandardNote key={standard.number} of={standard} />
            ))}
            {pager(dataset.standards)}
          </>
        )
      }
    </Loaded>
  );
}

function StandardNote({ of: standard }: { of: StandardFactsFragment }): ReactNode {
  const unit = useUnit();
  const { number, attributes, threshold, thresholdRate, maxLevel, rationale, author, createdAt } = standard;
  const needed =
    thresholdRate === null ? unit.of(threshold ?? 0) : `${asPercentage(thresholdRate)}% of all ${unit.many}`;
  return (
    <div className="inset stack tight">
      <strong>
        Every group needs {needed}, by {attributes ? listOf(attributes) : 'all attributes'}
        {maxLevel !== null && `, at most ${maxLevel} at once`}.
      </strong>
      <p className="written">{rationale}</p>
      <small>
        Standard {number}, set by {author}, {when(createdAt)}
      </small>
    </div>
  );
}
