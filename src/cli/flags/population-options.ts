import { badInput } from '../../coverage/errors.js';
import type { ValueMapping } from '../../coverage/representation/types.js';
import { countOf } from '../../coverage/wording.js';
import { parseImportOptions } from '../../ingest/options.js';
import type { ReadOptions } from '../../ingest/types.js';
import { flagFor } from '../output/text.js';
import { readJsonFile } from './json-file.js';
import type { TableFlags } from './population-flags.js';

export interface TableReading {
  readonly options?: ReadOptions;
  readonly weightColumn?: string;
  readonly sampleSize?: number;
  readonly columns?: readonly { attribute: string; column: string }[];
  readonly mappings?: readonly ValueMapping[];
}

/** What the flags say of each of so many files. A flag that no file would take is refused. */
export async function readingsOf(flags: TableFlags, fileCount: number): Promise<TableReading[]> {
  function forEachFile<Value>(flag: string, values: readonly Value[] = []): (at: number) => Value | undefined {
    if (values.length > 1 && values.length !== fileCount) {
      throw badInput(`Give ${flag} once, or once for each of the population's ${countOf(fileCount, 'file')}.`);
    }
    return (at) => values[values.length > 1 ? at : 0];
  }
  const { weightColumn, sampleSize, populationColumn, map, populationOptions } = flags;
  const given = Object.entries({ weightColumn, sampleSize, populationColumn, map, populationOptions }).find(
    ([, value]) => value,
  );
  if (given && fileCount === 0) {
    throw badInput(`${flagFor(given[0])} is for a population's file, and none is given.`);
  }
  const [weightOf, sizeOf] = [forEachFile('--weight-column', weightColumn), forEachFile('--sample-size', sampleSize)];
  const options =
    populationOptions === undefined ? undefined : await readJsonFile(populationOptions, parseImportOptions);
  return Array.from({ length: fileCount }, (_, at) => ({
    options,
    weightColumn: weightOf(at),
    sampleSize: sizeOf(at),
    columns: populationColumn?.map(([attribute, column]) => ({ attribute, column })),
    mappings: map?.flat(),
  }));
}
