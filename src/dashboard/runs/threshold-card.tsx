import { useState, type ReactNode } from 'react';
import { Link } from 'wouter';
import { useData } from '../api/hooks.js';
import { useDataset } from '../datasets/dataset-context.js';
import { useUnit } from '../datasets/unit.js';
import { countOfKind } from '../gaps/gap-list.js';
import { graphql } from '../generated/gql.js';
import type { GapKind, RunSettingsFragment } from '../generated/graphql.js';
import { StandardDialog } from '../settings/standard-dialog.js';
import { Allowed } from '../shell/viewer.js';
import { count, points } from '../ui/format.js';
import { Card } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { Table } from '../ui/table.js';

const ThresholdsQuery = graphql(`
  query Thresholds($run: ID!) {
    run(id: $run) {
      gapsAtThresholds {
        threshold
        marginOfError
        mupCount
        kinds {
          ...KindTally
        }
      }
    }
  }
`);

interface Props {
  run: RunSettingsFragment;
  /** What the threshold buys. */
  advice: string;
  onChange: () => void;
}

export function ThresholdCard({ run, advice, onChange }: Props): ReactNode {
  const { standard, path } = useDataset();
  const [comparing, setComparing] = useState(false);
  const [agreeing, setAgreeing] = useState(false);
  const isStandard = standard && !run.exploratory;
  return (
    <Card title={`Why ${useUnit().of(run.threshold)}?`} lead={advice}>
      {isStandard && (
        <p className="inset">
          These settings are <Link href={path('/settings')}>the dataset’s standard</Link>:{' '}
          <span className="written">{standard.rationale}</span>
        </p>
      )}
      {/* Each threshold is a search, so they wait until they are asked for. */}
      {comparing ? (
        <>
          <GapsAtThresholds run={run} />
          <small>
            A higher threshold can give fewer gaps, since one broad gap then takes the place of many narrow ones.
          </small>
        </>
      ) : (
        <button className="link" onClick={() => setComparing(true)}>
          Show the gaps at other thresholds
        </button>
      )}
      <Allowed to="EXPERT">
        <div className="row">
          <button onClick={onChange}>Try other settings</button>
          {!isStandard && <button onClick={() => setAgreeing(true)}>Make these the standard</button>}
        </div>
      </Allowed>
      {agreeing && <StandardDialog like={run} onClose={() => setAgreeing(false)} />}
    </Card>
  );
}

function GapsAtThresholds({ run }: { run: RunSettingsFragment }): ReactNode {
  const result = useData(ThresholdsQuery, { run: run.id });
  const rows = result.data?.run?.gapsAtThresholds ?? [];
  const ofKind =
    (kind: GapKind) =>
    ({ mupCount, kinds }: (typeof rows)[number]): string =>
      count(mupCount === null ? null : countOfKind(kinds, kind));
  return (
    <Loaded result={result}>
      {() => (
        <Table
          label="Gaps at other thresholds"
          rows={rows}
          narrow
          columns={[
            {
              heading: 'Threshold',
              cell: ({ threshold, marginOfError }) => (
                <>
                  {threshold === run.threshold ? <strong>{count(threshold)} (now)</strong> : count(threshold)}{' '}
                  <small>{points(marginOfError)}</small>
                </>
              ),
            },
            {
              heading: 'Gaps',
              numeric: true,
              cell: ({ mupCount }) => (mupCount === null ? 'Too many' : count(mupCount)),
            },
            { heading: 'Rare', numeric: true, cell: ofKind('RARE') },
            { heading: 'Unexpected', numeric: true, cell: ofKind('UNEXPECTED') },
          ]}
        />
      )}
    </Loaded>
  );
}
