import { useEffect, useEffectEvent, useState } from 'react';
import { upload } from '../api/files.js';
import { useAsk } from '../api/hooks.js';
import { useDataset } from '../datasets/dataset-context.js';
import { graphql } from '../generated/gql.js';
import type { PopulationPreviewQuery as PreviewData } from '../generated/graphql.js';
import { requestOf, type TableDraft } from './table-draft.js';

const PopulationPreviewQuery = graphql(`
  query PopulationPreview($input: PopulationSetInput!) {
    populationPreview(input: $input) {
      problem
      warnings
      tables {
        columns
        weightColumn
        ignoredColumns
        attributes {
          ...Match
        }
      }
    }
  }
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
    }
  }
`);

type Preview = PreviewData['populationPreview'];

interface Reading {
  /** The latest that could be read. It stays after a wrong choice, so that the choice can be undone. */
  table?: Preview['tables'][number];
  problem?: string | null;
  warnings: string[];
  busy: boolean;
}

/** How one table would match the dataset. It is asked again whenever the draft changes. */
export function useTablePreview(draft: TableDraft): Reading {
  const { name } = useDataset();
  const ask = useAsk(PopulationPreviewQuery);
  const { tables, files } = requestOf([{ ...draft, sampleSize: '', shownWeightColumn: undefined }]);
  const wanted = JSON.stringify(tables);
  const [reading, setReading] = useState<Omit<Reading, 'busy'> & { of?: string }>({ warnings: [] });

  const read = useEffectEvent(async (signal: AbortSignal): Promise<Preview> => {
    const input = { source: '', tables };
    if (files.length === 0) return (await ask({ input: { ...input, dataset: name } })).populationPreview;
    return upload(`/datasets/${encodeURIComponent(name)}/population-previews`, files, input, { signal });
  });
  useEffect(() => {
    const leaving = new AbortController();
    const show = ({ tables, problem, warnings }: Preview): void => {
      if (!leaving.signal.aborted)
        setReading(({ table }) => ({ of: wanted, table: tables[0] ?? table, problem, warnings }));
    };
    read(leaving.signal).then(show, ({ message }: Error) => show({ tables: [], problem: message, warnings: [] }));
    return () => leaving.abort();
  }, [wanted]);
  return { ...reading, busy: reading.of !== wanted };
}
