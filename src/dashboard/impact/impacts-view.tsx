import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useData } from '../api/hooks.js';
import { useDataset } from '../datasets/dataset-context.js';
import { Pattern } from '../gaps/pattern.js';
import { graphql } from '../generated/gql.js';
import { Allowed } from '../shell/viewer.js';
import { Select } from '../ui/fields.js';
import { jobColumns } from '../ui/job.js';
import { ButtonLink, Card, Empty, Page } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { useCursor } from '../ui/paging.js';
import { Table } from '../ui/table.js';
import { useParams } from '../ui/use-params.js';
import { ImpactForm } from './impact-form.js';

const ImpactsQuery = graphql(`
  query Impacts($dataset: String!, $version: Int, $first: Int, $after: String) {
    dataset(name: $dataset) {
      version(number: $version) {
        impacts(first: $first, after: $after) {
          totalCount
          pageInfo {
            endCursor
          }
          nodes {
            id
            status
            author
            createdAt
            pattern {
              ...PatternParts
            }
          }
        }
      }
    }
  }
`);

export function ImpactsView(): ReactNode {
  const { latest, path } = useDataset();
  return (
    <Page
      title="Model impact"
      lead="See what a gap costs. Lacuna trains a simple model without one group, then with more and more of it. Where the score levels off is a good guide to the threshold."
    >
      {latest.label ? (
        <Allowed to="EXPERT">
          <Card
            title="Study a group"
            lead={`The model predicts ${latest.label.name}. Choose a large group, since part of it is kept back for testing.`}
          >
            <ImpactForm outcome={latest.label} />
          </Card>
        </Allowed>
      ) : (
        <Card>
          <Empty title="This version has no outcome to predict">
            Import the file again, describe it anew, and choose an outcome column.
            <Allowed to="EDITOR">
              <ButtonLink href={path('/versions/new')}>Import a new version</ButtonLink>
            </Allowed>
          </Empty>
        </Card>
      )}
      {(latest.label || latest.number > 1) && <Studies />}
    </Page>
  );
}

function Studies(): ReactNode {
  const { name, latest, path } = useDataset();
  const params = useParams();
  const version = params.number('version') ?? latest.number;
  const { page, pager } = useCursor(version);
  const result = useData(ImpactsQuery, { dataset: name, version, ...page });
  const impacts = result.data?.dataset?.version?.impacts;
  const versions = Array.from({ length: latest.number }, (_, index) => ({
    value: String(index + 1),
    label: `Version ${index + 1}`,
  }));
  return (
    <Card title="Studies so far">
      {latest.number > 1 && (
        <div className="fields">
          <Select
            label="Made on"
            options={versions}
            value={String(version)}
            onChange={(version) => params.set({ version })}
          />
        </div>
      )}
      <Loaded result={result}>
        {() => (
          <>
            <Table
              label="Studies"
              rows={impacts?.nodes ?? []}
              empty={<Empty title="No studies yet" />}
              columns={[
                {
                  heading: 'Group',
                  cell: ({ id, pattern }) => (
                    <Link href={path(`/impact/${id}`)}>
                      <Pattern of={pattern} />
                    </Link>
                  ),
                },
                ...jobColumns,
              ]}
            />
            {impacts && pager(impacts)}
          </>
        )}
      </Loaded>
    </Card>
  );
}
