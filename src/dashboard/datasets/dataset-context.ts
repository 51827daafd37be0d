import { createContext, use } from 'react';
import type { DatasetFrameQuery } from '../generated/graphql.js';

type Found = NonNullable<DatasetFrameQuery['dataset']>;

export interface CurrentDataset {
  id: string;
  name: string;
  latest: NonNullable<Found['version']>;
  /** The recent runs that succeeded, newest first. */
  runs: Found['runs']['nodes'];
  standard: Found['standard'];
  /** The URL of one of its views. */
  path: (view?: string) => string;
}

export const DatasetContext = createContext<CurrentDataset | null>(null);

export function useDataset(): CurrentDataset {
  const dataset = use(DatasetContext);
  if (!dataset) throw new Error('useDataset needs a DatasetFrame above it.');
  return dataset;
}
