import type { ReactNode } from 'react';
import { NeedsRun, RunSelect, useChosenRun } from '../runs/run-settings.js';
import { Card, Notice, Page } from '../ui/layout.js';
import { GapHistoryCard } from './gap-history-card.js';
import { TrendCard } from './trend-card.js';

export function HistoryView(): ReactNode {
  const run = useChosenRun();
  return (
    <Page title="History" lead="Whether the gaps are closing from one version to the next.">
      {run ? (
        <>
          {run.exploratory && <Notice>These are the settings of an exploration, not the dataset’s standard.</Notice>}
          <TrendCard like={run} />
          <RunSelect label="With the settings of this run" value={run.id} />
          <GapHistoryCard like={run} />
        </>
      ) : (
        <Card>
          <NeedsRun />
        </Card>
      )}
    </Page>
  );
}
