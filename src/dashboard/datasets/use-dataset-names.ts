import { useData } from '../api/hooks.js';
import { graphql } from '../generated/gql.js';

const DatasetNamesQuery = graphql(`
  query DatasetNames {
    datasets(first: 1000) {
      nodes {
        name
      }
    }
  }
`);

export const useDatasetNames = (): string[] =>
  useData(DatasetNamesQuery, {}).data?.datasets.nodes.map(({ name }) => name) ?? [];
