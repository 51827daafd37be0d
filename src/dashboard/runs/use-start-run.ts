import { navigate } from 'wouter/use-browser-location';
import { useMutate } from '../api/hooks.js';
import { useDataset } from '../datasets/dataset-context.js';
import { graphql } from '../generated/gql.js';
import type { RunStartInput } from '../generated/graphql.js';

const StartRun = graphql(`
  mutation StartRun($input: RunStartInput!) {
    runStart(input: $input) {
      run {
        id
      }
    }
  }
`);

/** Starts a run on the present dataset, and goes to it. */
export function useStartRun(): (settings: Omit<RunStartInput, 'dataset'>) => Promise<void> {
  const { name, path } = useDataset();
  const start = useMutate(StartRun, { leaving: true });
  return async (settings) => {
    const { runStart } = await start({ input: { dataset: name, ...settings } });
    navigate(path(`/runs/${runStart.run.id}`));
  };
}
