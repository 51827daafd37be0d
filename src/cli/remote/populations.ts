import { basename } from 'node:path';
import { Readable } from 'node:stream';
import { badInput, notFound } from '../../coverage/errors.js';
import { formatCount, formatShare } from '../../coverage/wording.js';
import { inFlagTerms } from '../failure.js';
import { readWhole } from '../flags/json-file.js';
import type { TableFlags } from '../flags/population-flags.js';
import { readingsOf } from '../flags/population-options.js';
import type { OutputFlags } from '../flags/table.js';
import { graphql } from '../generated/gql.js';
import type {
  MatchFragment,
  PopulationFragment,
  PopulationSetInput,
  PopulationTableInput,
  PreviewPopulationQuery,
} from '../generated/graphql.js';
import { printResult } from '../output/print.js';
import { minuteOf } from '../output/text.js';
import { printWarnings } from '../views/file.js';
import { type Client, connect, type UploadedFile } from './client.js';
import { requireDataset } from './datasets.js';

const VALUES_SHOWN = 12;

graphql(`
  fragment Match on AttributeMatch {
    attribute
    column
    matched
    onlyInPopulation {
      value
      share
      nearest
    }
    onlyInData {
      value
      share
      nearest
    }
  }
`);

graphql(`
  fragment Population on Population {
    number
    source
    floor
    warnings
    author
    createdAt
    tables {
      origin
      fileName
      version {
        number
        dataset {
          name
        }
      }
      weightColumn
      sampleSize
      mappings {
        attribute
        from
        to
      }
      attributes {
        ...Match
      }
    }
  }
`);

const POPULATION = graphql(`
  query Population($name: String!, $number: Int) {
    dataset(name: $name) {
      population(number: $number) {
        ...Population
      }
    }
  }
`);

const SET = graphql(`
  mutation SetPopulation($input: PopulationSetInput!) {
    populationSet(input: $input) {
      population {
        number
      }
    }
  }
`);

const PREVIEW = graphql(`
  query PreviewPopulation($input: PopulationSetInput!) {
    populationPreview(input: $input) {
      tables {
        columns
        weightColumn
        ignoredColumns
        attributes {
          ...Match
        }
      }
      problem
      warnings
    }
  }
`);

interface SetFlags extends TableFlags, OutputFlags {
  readonly source?: string;
  readonly fromDataset?: string;
  readonly fromVersion?: number;
  readonly add?: boolean;
  readonly dryRun?: boolean;
  readonly supersedes?: number;
}

function some(texts: readonly string[]): string {
  const rest = texts.length - VALUES_SHOWN;
  return texts.slice(0, VALUES_SHOWN).join(', ') + (rest > 0 ? ` and ${formatCount(rest)} more` : '');
}

function matchLines({ attribute, column, matched, onlyInPopulation, onlyInData }: MatchFragment): string[] {
  const describe = ({ value, share, nearest }: MatchFragment['onlyInData'][number]): string => {
    const asides = [share !== null && formatShare(share), nearest !== null && `perhaps ${nearest}`].filter(Boolean);
    return asides.length > 0 ? `${value} (${asides.join(', ')})` : value;
  };
  return [
    `  ${attribute}${column === attribute ? '' : ` (column ${column})`}: ${matched.length > 0 ? `both have ${some(matched)}` : 'no value matches'}`,
    ...(onlyInPopulation.length > 0 ? [`    Only in the population: ${some(onlyInPopulation.map(describe))}`] : []),
    ...(onlyInData.length > 0 ? [`    Only in the data: ${some(onlyInData.map(describe))}`] : []),
  ];
}

function tableLines(table: PopulationFragment['tables'][number], at: number): string[] {
  const { origin, fileName, version, weightColumn, sampleSize, mappings, attributes } = table;
  const names = { TEXT: 'typed figures', FILE: 'a file', DATASET: 'another dataset' };
  const traits = [
    version ? `${version.dataset.name}, version ${version.number}` : (fileName ?? names[origin]),
    weightColumn !== null && `weighted by ${weightColumn}`,
    sampleSize === null ? origin !== 'DATASET' && 'taken as exact' : `a sample of ${formatCount(sampleSize)}`,
  ];
  return [
    '',
    `Table ${at + 1}: ${traits.filter(Boolean).join(', ')}`,
    ...attributes.flatMap(matchLines),
    ...mappings.map(({ attribute, from, to }) => `  In ${attribute}, ${from} counts as ${to}.`),
  ];
}

async function readPopulation(client: Client, name: string, number?: number): Promise<PopulationFragment | null> {
  return requireDataset(name, await client.graphql(POPULATION, { name, number })).population;
}

export async function showPopulation(name: string, flags: OutputFlags & { number?: number }): Promise<void> {
  const population = await readPopulation(connect(), name, flags.number);
  if (!population && flags.number) throw notFound(`Dataset ${JSON.stringify(name)} has no population ${flags.number}.`);
  printWarnings(population?.warnings ?? []);
  await printResult(flags, { dataset: name, population }, () =>
    population
      ? [
          `${name}, population ${population.number}, by ${population.author}, ${minuteOf(population.createdAt)}`,
          `Source: ${population.source}`,
          `Floor: ${population.floor}`,
          ...population.tables.flatMap(tableLines),
        ]
      : [`${name} has no population. Give it one with "lacuna population set".`],
  );
}

function typedTable([attribute, shares]: NonNullable<TableFlags['shares']>[number]): PopulationTableInput {
  const weightColumn = attribute === 'percent' ? 'weight' : 'percent';
  const quoted = (text: string): string => `"${text.replaceAll('"', '""')}"`;
  const lines = [[attribute, weightColumn] as const, ...shares].map(
    ([value, weight]) => `${quoted(value)},${weight}\n`,
  );
  return { csv: lines.join(''), weightColumn, options: { header: true, delimiter: ',', decimalSeparator: '.' } };
}

async function inputOf(
  client: Client,
  dataset: string,
  fileCount: number,
  flags: SetFlags,
): Promise<PopulationSetInput> {
  const { fromDataset, fromVersion } = flags;
  if (fromVersion !== undefined && fromDataset === undefined) throw badInput('--from-version needs --from-dataset.');
  const readings = await readingsOf(flags, fileCount + (fromDataset === undefined ? 0 : 1));
  const added = [
    ...readings.map((reading, file) => {
      const { mappings, columns, sampleSize } = reading;
      return file < fileCount
        ? { ...reading, file }
        : { dataset: fromDataset, version: fromVersion, mappings, columns, sampleSize };
    }),
    ...(flags.shares ?? []).map(typedTable),
  ];
  const present = flags.add ? await readPopulation(client, dataset) : null;
  if (added.length === 0 && !present) throw badInput('Give a file, --shares or --from-dataset.');
  const source = flags.source ?? (flags.dryRun ? '' : undefined);
  if (source === undefined) throw badInput('Say where the figures come from, with --source.');
  return {
    dataset,
    source,
    floor: flags.floor ?? present?.floor,
    supersedes: flags.supersedes ?? present?.number,
    tables: [...added, ...(present?.tables.map((_, keep) => ({ keep })) ?? [])],
  };
}

type Preview = PreviewPopulationQuery['populationPreview'];

function previewLines({ tables, problem }: Preview): string[] {
  return [
    `Nothing was saved.${problem === null ? '' : ` Saving would be refused: ${inFlagTerms(problem)}`}`,
    ...tables.flatMap(({ weightColumn, ignoredColumns, attributes }, at) => [
      '',
      `Table ${at + 1}: ${weightColumn === null ? 'each line counts once' : `weighted by ${weightColumn}`}`,
      ...attributes.flatMap(matchLines),
      ...(ignoredColumns.length > 0 ? [`  Summed out: ${some(ignoredColumns)}`] : []),
    ]),
  ];
}

export async function setPopulation(dataset: string, paths: readonly string[], flags: SetFlags): Promise<void> {
  const client = connect();
  const input = await inputOf(client, dataset, paths.length, flags);
  const files: UploadedFile[] = [];
  for (const path of paths) {
    const bytes = await readWhole(path);
    files.push({ name: basename(path), read: () => Readable.from([bytes]) });
  }
  const upload = <Answer>(route: string): Promise<Answer> =>
    client.upload(`datasets/${encodeURIComponent(dataset)}/${route}`, { ...input, dataset: undefined }, files);
  if (flags.dryRun) {
    const preview =
      files.length > 0
        ? await upload<Preview>('population-previews')
        : (await client.graphql(PREVIEW, { input })).populationPreview;
    printWarnings(preview.warnings);
    return printResult(flags, { dataset, ...preview }, previewLines);
  }
  const { number } =
    files.length > 0
      ? await upload<{ number: number }>('populations')
      : (await client.graphql(SET, { input })).populationSet.population;
  await showPopulation(dataset, { json: flags.json, number });
}
