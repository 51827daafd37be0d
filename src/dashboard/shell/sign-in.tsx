import { useState, type ReactNode } from 'react';
import { signIn } from '../api/key.js';
import { TextField } from '../ui/fields.js';
import { Form } from '../ui/form.js';
import { Card, Notice, Page } from '../ui/layout.js';
import { Logo } from './logo.js';

export function SignIn({ refused }: { refused: boolean }): ReactNode {
  const [key, setKey] = useState('');
  return (
    <main className="sign-in">
      <Logo />
      <Page title="Sign in" lead="Find out who is missing from your data, and what to collect.">
        <Card>
          {refused && (
            <Notice tone="error">
              That key was not accepted. It may be mistyped, or it may have expired or been revoked.
            </Notice>
          )}
          <Form submit="Sign in" onSubmit={() => signIn(key)}>
            <TextField
              label="Your key"
              hint="Paste your key or sign-in link. The server prints one when it starts, and an admin can make one for you."
              type="password"
              autoComplete="current-password"
              required
              autoFocus
              value={key}
              onChange={setKey}
            />
          </Form>
        </Card>
      </Page>
    </main>
  );
}
