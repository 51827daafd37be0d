import type { ReactNode } from 'react';
import { graphql } from '../generated/gql.js';
import type { VersionFactsFragment } from '../generated/graphql.js';
import { count, plural, when } from '../ui/format.js';
import { Card, More } from '../ui/layout.js';
import { Table } from '../ui/table.js';
import { FileAccount } from './file-account.js';

graphql(`
  fragment VersionFacts on DatasetVersion {
    number
    rowCount
    appended
    author
    createdAt
    contentHash
    warnings
    form {
      format
      gzip
      encoding
      delimiter
      header
      sheet
    }
    lines {
      read
      counted
      skipped {
        reason
        count
        firstLine
      }
    }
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
  return (
    <Card
      title={`Version ${version.number} · ${plural(version.rowCount, 'row')}`}
      lead={`${version.appended ? 'Added to the version before' : 'Imported'} by ${version.author}, ${when(version.createdAt)}`}
      actions={props.actions}
    >
      <FileAccount of={version} />
      <More title={plural(version.attributes.length, 'attribute')} open={props.open}>
        <Table
          label={`Attributes of version ${version.number}`}
          rows={version.attributes}
          columns={[
            { heading: 'Attribute', cell: ({ name }) => <strong className="name">{name}</strong> },
            { heading: 'Values (rows)', wide: true, cell: ({ values }) => valuesInWords(values, VALUES_SHOWN) },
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
