import { graphql } from '../generated/gql.js';
import type { PlanGoalFragment } from '../generated/graphql.js';

graphql(`
  fragment PlanGoal on Plan {
    id
    goal
    totalRows
  }
`);

export const describeLevel = (level: number): string =>
  level === 0
    ? 'The dataset as a whole'
    : `Every group of ${level === 1 ? 'a single attribute' : `up to ${level} attributes`}`;

export const describeGoal = ({ goal }: PlanGoalFragment): string => goal.charAt(0).toUpperCase() + goal.slice(1);
