import { graphql } from '../generated/gql.js';
import type { PlanGoalFragment } from '../generated/graphql.js';
import { count } from '../ui/format.js';

graphql(`
  fragment PlanGoal on Plan {
    id
    level
    minValueCount
    totalRows
  }
`);

export const describeLevel = (level: number): string =>
  level === 0
    ? 'The dataset as a whole'
    : `Every group of ${level === 1 ? 'a single attribute' : `up to ${level} attributes`}`;

export const describeGoal = ({ level, minValueCount }: PlanGoalFragment): string =>
  level === null ? `Every group that spans ${count(minValueCount)} or more combinations` : describeLevel(level);
