import { useMutate } from '../api/hooks.js';
import { useDataset } from '../datasets/dataset-context.js';
import { graphql } from '../generated/gql.js';
import type { RuleInput } from '../generated/graphql.js';

const AddRules = graphql(`
  mutation AddRules($input: OracleRulesAddInput!) {
    oracleRulesAdd(input: $input) {
      oracle {
        id
      }
    }
  }
`);

/** Adds rules to whatever the present dataset has by then. */
export function useAddRules(): (rules: RuleInput[]) => Promise<void> {
  const dataset = useDataset().name;
  const add = useMutate(AddRules);
  return async (rules) => void (await add({ input: { dataset, rules } }));
}
