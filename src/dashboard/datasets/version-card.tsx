import type { ReactNode } from 'react';
import { graphql } from '../generated/gql.js';
import type { VersionFactsFragment } from '../generated/graphql.js';
import { count, plural, when } from '../ui/format.js';
import { Card, More, Notice } from '../ui/layout.js';
import { Table } from '../ui/table.js';
import { FileAccount } from './file-account.js';
import { UNITS } from './unit.js';

graphql(`
  fragment VersionFacts on DatasetVersion {
    number
    rowCount
    unit
    appended
    author
    createdAt
    contentHash
    withdrawal {
      reason
      author
      createdAt
    }
    ...VersionAccount
    attributes {
      name
      values {
        value
        rowCount
      }
    }
    label {
      name
    }
  }
`);

const VALUES_SHOWN = 30;

/** Values with their rows, as one line of text. */
export function valuesInWords(values: readonly { value: string; rowCount: number }[], shown: number): string {
  const words = values.slice(0, shown).map(({ value, rowCount }) => `${value} (${count(rowCount)})`);
  return words.join(' · ') + (values.length > shown ? ' …' : '');
}

export function VersionCard(props: { version: VersionFactsFragment; open: boolean; actions?: ReactNode }): ReactNode {
  const { version } = props;
  const unit = UNITS[version.unit];
  return (
    <Card
      title={`Version ${version.number} · ${unit.of(version.rowCount)}`}
      lead={`${version.appended ? 'Added to the version before' : 'Imported'} by ${version.author}, ${when(version.createdAt)}`}
      actions={props.actions}
    >
      {version.withdrawal && (
        <Notice tone="warning">
          <p>
            <strong>Withdrawn</strong> by {version.withdrawal.author}, {when(version.withdrawal.createdAt)}:{' '}
            <span className="written">{version.withdrawal.reason}</span>
          </p>
        </Notice>
      )}
      <FileAccount of={version} />
      <More title={plural(version.attributes.length, 'attribute')} open={props.open}>
        <Table
          label={`Attributes of version ${version.number}`}
          rows={version.attributes}
          columns={[
            { heading: 'Attribute', cell: ({ name }) => <strong className="name">{name}</strong> },
            { heading: `Values (${unit.many})`, wide: true, cell: ({ values }) => valuesInWords(values, VALUES_SHOWN) },
          ]}
        />
        {version.label && (
          <p>
            The outcome for model studies is <strong>{version.label.name}</strong>.
          </p>
        )}
        <small>
          Content hash <code>{version.contentHash}</code>
        </small>
      </More>
    </Card>
  );
}
