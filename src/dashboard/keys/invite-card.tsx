import { useState, type ReactNode } from 'react';
import { useMutate } from '../api/hooks.js';
import { signInLink } from '../api/key.js';
import { useDatasetNames } from '../datasets/use-dataset-names.js';
import { graphql } from '../generated/gql.js';
import type { Role } from '../generated/graphql.js';
import { ROLES } from '../shell/viewer.js';
import { Checklist } from '../ui/checklist.js';
import { Checkbox, optionsOf, Radios, TextField } from '../ui/fields.js';
import { ActionButton, Form } from '../ui/form.js';
import { startOfDay } from '../ui/format.js';
import { Card, Notice } from '../ui/layout.js';

const CreateKey = graphql(`
  mutation CreateKey($input: ApiKeyCreateInput!) {
    apiKeyCreate(input: $input) {
      secret
      apiKey {
        name
      }
    }
  }
`);

const isLoopback = (hostname: string): boolean =>
  /(^|\.)localhost\.?$|^127(\.\d+){3}$|^0\.0\.0\.0$|^\[::1?\]$/.test(hostname);

export function InviteCard(): ReactNode {
  const create = useMutate(CreateKey);
  const [name, setName] = useState('');
  const [role, setRole] = useState<Role>('EXPERT');
  const [lastDay, setLastDay] = useState('');
  const [limited, setLimited] = useState(false);
  const [datasets, setDatasets] = useState<string[]>([]);
  const names = useDatasetNames();
  const [made, setMade] = useState<{ name: string; secret: string }>();

  async function submit(): Promise<void> {
    if (limited && datasets.length === 0) throw new Error('Tick at least one dataset.');
    const input = { name, role, expiresAt: startOfDay(lastDay, 1), datasets: limited ? datasets : undefined };
    const { secret, apiKey } = (await create({ input })).apiKeyCreate;
    setMade({ name: apiKey.name, secret });
    setName('');
  }

  return (
    <Card title="Invite someone">
      <Form submit="Make a key" onSubmit={submit}>
        <TextField label="Name" required autoComplete="off" value={name} onChange={setName} />
        <Radios label="Role" options={optionsOf(ROLES)} value={role} onChange={setRole} />
        <div className="fields">
          <TextField
            label="Last day that it works"
            hint="Left empty, it works until it is revoked."
            type="date"
            value={lastDay}
            onChange={setLastDay}
          />
        </div>
        <Checkbox label="Limit it to some datasets" value={limited} onChange={setLimited} />
        {limited && (
          <Checklist label="Datasets that it may use" choices={names} value={datasets} onChange={setDatasets} />
        )}
        <small>Whoever can read a dataset can read its smallest counts.</small>
      </Form>
      {made && <Invitation key={made.secret} {...made} />}
    </Card>
  );
}

function Invitation({ name, secret }: { name: string; secret: string }): ReactNode {
  const [copied, setCopied] = useState(false);
  const link = signInLink(secret);
  return (
    <Notice tone="good">
      <p>
        Send this sign-in link to <strong>{name}</strong>, privately. It is shown only now. For scripts, the key is the
        part after <code>#key=</code>.
      </p>
      <code className="secret">{link}</code>
      {isLoopback(location.hostname) && (
        <p>
          <strong>This link works only on this machine</strong>, because {location.hostname} means “this computer” to
          whoever opens it. For anyone else, put the server’s network address in its place.
        </p>
      )}
      {/* Browsers offer the clipboard only to HTTPS and local pages. */}
      {isSecureContext && (
        <ActionButton onClick={() => navigator.clipboard.writeText(link).then(() => setCopied(true))}>
          {copied ? 'Copied' : 'Copy the link'}
        </ActionButton>
      )}
    </Notice>
  );
}
