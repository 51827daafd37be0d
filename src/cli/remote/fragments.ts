// What the operations of several commands select. The build adds each fragment to the operations that spread it.
import { graphql } from '../generated/gql.js';

graphql(`
  fragment Page on PageInfo {
    hasNextPage
    endCursor
  }
`);

graphql(`
  fragment Conditions on Pattern {
    conditions {
      attribute
      value
    }
  }
`);
