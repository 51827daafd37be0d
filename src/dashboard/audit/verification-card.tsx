import { useState, type ReactNode } from 'react';
import { saveFile } from '../api/files.js';
import { useAsk } from '../api/hooks.js';
import { graphql } from '../generated/gql.js';
import type { VerificationQuery as VerificationData } from '../generated/graphql.js';
import { ActionButton, Form } from '../ui/form.js';
import { plural } from '../ui/format.js';
import { Card, Notice } from '../ui/layout.js';

const VerificationQuery = graphql(`
  query Verification($anchors: [String!]) {
    auditVerification(anchors: $anchors) {
      intact
      eventsChecked
      problem
      sequence
    }
  }
`);

const CheckpointQuery = graphql(`
  query Checkpoint {
    auditCheckpoint
  }
`);

export function VerificationCard(): ReactNode {
  const askVerification = useAsk(VerificationQuery);
  const askCheckpoint = useAsk(CheckpointQuery);
  const [files, setFiles] = useState<File[]>([]);
  const [outcome, setOutcome] = useState<VerificationData['auditVerification'] & { anchors: number }>();

  async function verify(): Promise<void> {
    setOutcome(undefined);
    const anchors = await Promise.all(files.map((file) => file.text()));
    setOutcome({ ...(await askVerification({ anchors })).auditVerification, anchors: anchors.length });
  }

  async function saveCheckpoint(): Promise<void> {
    const { auditCheckpoint } = await askCheckpoint({});
    saveFile(new Blob([JSON.stringify(auditCheckpoint)], { type: 'application/json' }), 'lacuna-checkpoint.json');
  }

  return (
    <Card
      title="Has anything been tampered with?"
      lead="Save a checkpoint and keep it elsewhere. Verifying against it later also shows whether entries were cut off or rewritten."
      actions={<ActionButton onClick={saveCheckpoint}>Save a checkpoint</ActionButton>}
    >
      <Form submit="Verify the trail" onSubmit={verify}>
        <div className="field">
          <label htmlFor="anchors">Saved checkpoints or signed reports (optional)</label>
          <input
            id="anchors"
            type="file"
            multiple
            accept=".json"
            onChange={({ target }) => setFiles([...(target.files ?? [])])}
          />
        </div>
      </Form>
      {outcome?.intact && (
        <Notice tone="good">
          The trail is intact: {plural(outcome.eventsChecked, 'entry', 'entries')} checked against the stored records
          {outcome.anchors > 0 && ` and ${plural(outcome.anchors, 'saved file')}`}.
        </Notice>
      )}
      {outcome?.intact === false && (
        <Notice tone="error">
          The check failed{outcome.sequence !== null && ` at entry ${outcome.sequence}`}. {outcome.problem}
        </Notice>
      )}
    </Card>
  );
}
