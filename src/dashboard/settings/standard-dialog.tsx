import { useState, type ReactNode } from 'react';
import { navigate } from 'wouter/use-browser-location';
import { explainConflict } from '../api/errors.js';
import { refreshAll, useMutate } from '../api/hooks.js';
import { useDataset } from '../datasets/dataset-context.js';
import { graphql } from '../generated/gql.js';
import { RunForm, type SearchSettings } from '../runs/run-form.js';
import { Dialog } from '../ui/dialog.js';
import { TextArea } from '../ui/fields.js';

const SetStandard = graphql(`
  mutation SetStandard($input: StandardSetInput!) {
    standardSet(input: $input) {
      run {
        id
      }
    }
  }
`);

const CONFLICT = 'Someone else changed the standard just now, so yours was not saved. To replace theirs, save again.';

export const STANDARD_HINT =
  'Each new version is searched with the standard, and the history follows it. Runs with other settings are marked as exploration.';

/** Sets the dataset's standard, and goes to the latest version's run with it. */
export function StandardDialog({ like, onClose }: { like?: SearchSettings | null; onClose: () => void }): ReactNode {
  const { name, latest, standard, path } = useDataset();
  const set = useMutate(SetStandard, { leaving: true });
  const [rationale, setRationale] = useState('');

  async function submit(settings: SearchSettings): Promise<void> {
    const input = { ...settings, dataset: name, rationale, supersedes: standard?.number ?? 0 };
    const { standardSet } = await set({ input }).catch(explainConflict(CONFLICT));
    onClose();
    navigate(path(`/runs/${standardSet.run.id}`));
    // That may be the run that is on the screen.
    refreshAll();
  }

  return (
    <Dialog title="Set the standard" onClose={onClose}>
      <p>{STANDARD_HINT}</p>
      <RunForm attributes={latest.attributes} like={like} submit="Save the standard" onSubmit={submit}>
        <TextArea
          label="Why these settings?"
          hint="Kept under your name, and shown in reports."
          required
          rows={2}
          value={rationale}
          onChange={setRationale}
        />
      </RunForm>
    </Dialog>
  );
}
