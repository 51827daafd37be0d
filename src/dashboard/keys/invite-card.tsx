import { useState, type ReactNode } from 'react';
import { useMutate } from '../api/hooks.js';
import { signInLink } from '../api/key.js';
import { graphql } from '../generated/gql.js';
import type { Role } from '../generated/graphql.js';
import { ROLES } from '../shell/viewer.js';
import { optionsOf, Radios, TextField } from '../ui/fields.js';
import { ActionButton, Form } from '../ui/form.js';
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

export function InviteCard(): ReactNode {
  const create = useMutate(CreateKey);
  const [name, setName] = useState('');
  const [role, setRole] = useState<Role>('EXPERT');
  const [made, setMade] = useState<{ name: string; secret: string }>();

  async function submit(): Promise<void> {
    const { secret, apiKey } = (await create({ input: { name, role } })).apiKeyCreate;
    setMade({ name: apiKey.name, secret });
    setName('');
  }

  return (
    <Card title="Invite someone">
      <Form submit="Make a key" onSubmit={submit}>
        <TextField label="Name" required autoComplete="off" value={name} onChange={setName} />
        <Radios label="Role" options={optionsOf(ROLES)} value={role} onChange={setRole} />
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
      {/* Browsers offer the clipboard only to HTTPS and local pages. */}
      {isSecureContext && (
        <ActionButton onClick={() => navigator.clipboard.writeText(link).then(() => setCopied(true))}>
          {copied ? 'Copied' : 'Copy the link'}
        </ActionButton>
      )}
    </Notice>
  );
}
