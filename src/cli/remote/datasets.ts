import { notFound } from '../../coverage/errors.js';
import { unitsOf } from '../../coverage/wording.js';
import { unitOf } from '../../report/content.js';
import type { OutputFlags } from '../flags/table.js';
import { graphql } from '../generated/gql.js';
import { printResult } from '../output/print.js';
import { table } from '../output/table.js';
import { minuteOf } from '../output/text.js';
import { connect } from './client.js';

export interface InDataset<T> {
  readonly dataset?: T | null;
}

export function requireDataset<T>(name: string, { dataset }: InDataset<T>): T {
  if (dataset) return dataset;
  throw notFound(`There is no dataset ${JSON.stringify(name)}. "lacuna datasets" lists them.`);
}

/** The version that a query asked for by `number`, or else the latest. */
export function requireVersion<T>(
  name: string,
  number: number | undefined,
  data: InDataset<{ version?: T | null }>,
): T {
  const { version } = requireDataset(name, data);
  if (version) return version;
  throw notFound(`Dataset ${JSON.stringify(name)} has no version ${number ?? 'that is not withdrawn'}.`);
}

const DATASETS = graphql(`
  query Datasets($after: String) {
    datasets(first: 100, after: $after) {
      nodes {
        name
        version {
          number
          rowCount
          unit
          createdAt
          attributes {
            name
          }
        }
      }
      pageInfo {
        ...Page
      }
    }
  }
`);

export async function listDatasets(flags: OutputFlags): Promise<void> {
  const nodes = await connect().all(DATASETS, {}, (data) => data.datasets);
  const datasets = nodes.map(({ name, version }) => ({
    name,
    version: version?.number ?? null,
    rowCount: version?.rowCount ?? 0,
    attributes: version?.attributes.map((attribute) => attribute.name) ?? [],
    importedAt: version?.createdAt ?? null,
    unit: version?.unit ?? 'ROWS',
  }));
  await printResult(flags, { datasets }, () =>
    datasets.length === 0
      ? ['There is no dataset yet. Add one with "lacuna import".']
      : table(
          ['Dataset', 'Version', 'Counts', 'Imported', 'Attributes'],
          datasets.map((row) => [
            row.name,
            row.version ?? '',
            { figure: unitsOf(row.rowCount, unitOf(row)) },
            row.importedAt ? minuteOf(row.importedAt) : '',
            row.attributes.join(', '),
          ]),
        ),
  );
}
