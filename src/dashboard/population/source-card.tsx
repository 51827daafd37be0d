import type { ReactNode } from 'react';
import { useData, type Result } from '../api/hooks.js';
import { useDataset } from '../datasets/dataset-context.js';
import { graphql } from '../generated/gql.js';
import type { PopulationFactsFragment, PopulationQuery as PopulationData } from '../generated/graphql.js';
import { inControlWords } from '../import/control-words.js';
import { count, listOf, when } from '../ui/format.js';
import { Card, More, Warnings } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { useCursor } from '../ui/paging.js';

const PopulationQuery = graphql(`
  query Population($dataset: String!) {
    dataset(name: $dataset) {
      population {
        ...PopulationFacts
        warnings
      }
    }
  }
  fragment PopulationFacts on Population {
    number
    source
    floor
    author
    createdAt
    tables {
      origin
      fileName
      weightColumn
      sampleSize
      version {
        number
        dataset {
          name
        }
      }
      mappings {
        attribute
        from
        to
      }
      attributes {
        attribute
      }
    }
  }
`);

const PopulationsQuery = graphql(`
  query Populations($dataset: String!, $first: Int, $after: String) {
    dataset(name: $dataset) {
      populations(first: $first, after: $after) {
        totalCount
        pageInfo {
          endCursor
        }
        nodes {
          ...PopulationFacts
        }
      }
    }
  }
`);

export type SavedTable = PopulationFactsFragment['tables'][number];

export const usePopulation = (): Result<PopulationData> => useData(PopulationQuery, { dataset: useDataset().name });

export function describeTable({ origin, fileName, weightColumn, version, attributes }: SavedTable): string {
  const from = {
    TEXT: 'figures that were given with no file',
    FILE: `${fileName ?? 'a file'}${weightColumn ? `, weighted by ${weightColumn}` : ''}`,
    DATASET: version ? `version ${version.number} of ${version.dataset.name}` : 'another dataset',
  }[origin];
  return `${listOf(attributes.map(({ attribute }) => attribute))}, from ${from}`;
}

/** Where today's population came from, and the earlier ones. */
export function SourceCard({
  population,
}: {
  population: PopulationFactsFragment & { warnings: string[] };
}): ReactNode {
  return (
    <Card title="Where the figures come from">
      <PopulationNote of={population} />
      {population.warnings.length > 0 && (
        <More title="What does not match the latest version">
          <Warnings of={population.warnings.map(inControlWords)} />
        </More>
      )}
      {population.number > 1 && (
        <More title={`All ${population.number} versions of the population`}>
          <AllPopulations />
        </More>
      )}
    </Card>
  );
}

function AllPopulations(): ReactNode {
  const { page, pager } = useCursor();
  return (
    <Loaded result={useData(PopulationsQuery, { dataset: useDataset().name, ...page })}>
      {({ dataset }) =>
        dataset && (
          <>
            {dataset.populations.nodes.map((population) => (
              <PopulationNote key={population.number} of={population} />
            ))}
            {pager(dataset.populations)}
          </>
        )
      }
    </Loaded>
  );
}

function PopulationNote({ of: population }: { of: PopulationFactsFragment }): ReactNode {
  const { number, source, floor, tables, author, createdAt } = population;
  return (
    <div className="inset stack tight">
      <strong className="written">{source}</strong>
      <ul>
        {tables.map((table, index) => (
          <li key={index}>
            {describeTable(table)}.{' '}
            {table.sampleSize === null ? 'Taken as exact.' : `A sample of ${count(table.sampleSize)}.`}
            {table.mappings.map(({ from, to }) => ` “${from}” counts as “${to}”.`)}
          </li>
        ))}
      </ul>
      <small>
        Population {number}, with a floor of {floor}, set by {author}, {when(createdAt)}
      </small>
    </div>
  );
}
