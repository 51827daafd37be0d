import type { ReactNode } from 'react';
import { Allowed, useIsLimited } from '../shell/viewer.js';
import { Page } from '../ui/layout.js';
import { EraseCard } from './erase-card.js';
import { RenameCard } from './rename-card.js';
import { StandardCard } from './standard-card.js';

export function SettingsView(): ReactNode {
  const limited = useIsLimited();
  return (
    <Page title="Settings">
      <StandardCard />
      <Allowed to="EDITOR">{!limited && <RenameCard />}</Allowed>
      <Allowed to="ADMIN">
        <EraseCard />
      </Allowed>
    </Page>
  );
}
