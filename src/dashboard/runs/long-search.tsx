import type { ReactNode } from 'react';
import { useData } from '../api/hooks.js';
import { graphql } from '../generated/gql.js';
import type { RunSettingsFragment } from '../generated/graphql.js';
import { Allowed } from '../shell/viewer.js';
import { ActionButton } from '../ui/form.js';
import { plural } from '../ui/format.js';
import { Notice } from '../ui/layout.js';
import { settingsOf } from './run-settings.js';
import { useStartRun } from './use-start-run.js';

const QuickLevelQuery = graphql(`
  query QuickLevel($run: ID!) {
    run(id: $run) {
      quickLevel
    }
  }
`);

/** Says at once that a search will be long, and offers one that would be quick. */
export function LongSearch({
  run,
  onCancel,
}: {
  run: RunSettingsFragment;
  onCancel: () => Promise<unknown>;
}): ReactNode {
  const maxLevel = useData(QuickLevelQuery, { run: run.id }).data?.run?.quickLevel;
  const start = useStartRun();
  if (maxLevel == null) return null;
  const startQuick = async (): Promise<void> => {
    await onCancel();
    await start({ ...settingsOf(run), version: run.version.number, maxLevel });
  };
  return (
    <Notice tone="warning">
      <p>This search will take long. Combining at most {plural(maxLevel, 'attribute')} at once would be quick.</p>
      <Allowed to="EXPERT">
        <ActionButton onClick={startQuick}>Stop it and do that</ActionButton>
      </Allowed>
    </Notice>
  );
}
