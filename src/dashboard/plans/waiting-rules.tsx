import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useData } from '../api/hooks.js';
import { useDataset } from '../datasets/dataset-context.js';
import { graphql } from '../generated/gql.js';
import { useDismissals } from '../rules/dismissals.js';
import { plural } from '../ui/format.js';
import { Notice } from '../ui/layout.js';

const WaitingRulesQuery = graphql(`
  query WaitingRules($run: ID!) {
    run(id: $run) {
      suggestedRules {
        key
      }
    }
  }
`);

/** A plan is drawn to groups that cannot exist, since one such row would help many gaps. */
export function WaitingRules({ run }: { run: string }): ReactNode {
  const { id, path } = useDataset();
  const [dismissed] = useDismissals(id);
  const suggested = useData(WaitingRulesQuery, { run }).data?.run?.suggestedRules ?? [];
  const waiting = suggested.filter(({ key }) => !dismissed.includes(key)).length;
  if (waiting === 0) return null;
  return (
    <Notice tone="warning">
      <p>
        The plan may ask for groups that cannot exist. First accept or dismiss{' '}
        <Link href={path(`/rules?run=${run}`)}>{plural(waiting, 'suggested rule')}</Link>.
      </p>
    </Notice>
  );
}
