import type { ReactNode } from 'react';
import { useData, useMutate } from '../api/hooks.js';
import { useDataset } from '../datasets/dataset-context.js';
import { UnitContext, UNITS } from '../datasets/unit.js';
import { Pattern } from '../gaps/pattern.js';
import { graphql } from '../generated/gql.js';
import { Job } from '../ui/job.js';
import { ButtonLink, NotFound, Page } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { ImpactResult } from './impact-result.js';

const ImpactQuery = graphql(`
  query Impact($id: ID!) {
    impact(id: $id) {
      id
      status
      progress
      error
      pattern {
        ...PatternParts
      }
      version {
        number
        unit
        dataset {
          name
        }
      }
      ...ImpactFindings
    }
  }
`);

const ImpactUpdates = graphql(`
  subscription ImpactUpdates($id: ID!) {
    job: impactUpdated(id: $id) {
      status
      progress
    }
  }
`);

const CancelImpact = graphql(`
  mutation CancelImpact($id: ID!) {
    impactCancel(input: { id: $id }) {
      impact {
        id
      }
    }
  }
`);

export function ImpactView({ id }: { id: string }): ReactNode {
  const { name, path } = useDataset();
  const cancel = useMutate(CancelImpact);
  return (
    <Loaded result={useData(ImpactQuery, { id })}>
      {({ impact }) =>
        impact?.version.dataset.name === name ? (
          <Page
            title="What this gap costs a model"
            lead={
              <>
                <Pattern of={impact.pattern} /> in version {impact.version.number}
              </>
            }
            actions={<ButtonLink href={path('/impact')}>All studies</ButtonLink>}
          >
            <Job job={impact} doing="Training models" updates={ImpactUpdates} onCancel={() => cancel({ id })}>
              <UnitContext value={UNITS[impact.version.unit]}>
                <ImpactResult impact={impact} />
              </UnitContext>
            </Job>
          </Page>
        ) : (
          <NotFound what="study" />
        )
      }
    </Loaded>
  );
}
