import { importLimitsFrom } from '../../ingest/limits.js';
import type { ByteSource } from '../../ingest/source.js';
import { withFile } from '../../library/sources.js';
import type { ReportContent, ReportedFile } from '../../report/content.js';
import { verifyAgainstData } from '../../report/verifying/data.js';
import { populationAgain } from '../../report/verifying/population.js';

export interface FileFlags {
  readonly data?: readonly string[];
  readonly population?: readonly string[];
}

export interface FileChecks {
  readonly dataChecked: boolean;
  readonly wordingChecked: boolean;
  readonly populationFileChecked: boolean;
  /** Whether what follows from the population was computed again. */
  readonly representationChecked: boolean;
  readonly notes: readonly string[];
}

type Group = string | readonly string[];

function withFiles<T>([group, ...rest]: readonly Group[], use: (sources: ByteSource[]) => Promise<T>): Promise<T> {
  if (group === undefined) return use([]);
  return withFile(group, importLimitsFrom(process.env), (first) =>
    withFiles(rest, (others) => use([first, ...others])),
  );
}

/** Each import takes one path or, where it read several files as one, that many. */
function byImport(paths: readonly string[], imports: readonly ReportedFile[]): readonly Group[] {
  if (imports.length === 1 && paths.length > 1) return [paths];
  const sizes = imports.map(({ form }) => form.files ?? 1);
  const left = [...paths];
  return sizes.reduce((sum, size) => sum + size) === paths.length ? sizes.map((size) => left.splice(0, size)) : paths;
}

export async function checkFiles(
  content: ReportContent,
  { data, population: tables = [] }: FileFlags,
): Promise<FileChecks> {
  const population = await withFiles(tables, (sources) => populationAgain(content, sources));
  const verdict =
    data &&
    (await withFiles(byImport(data, content.version.files), (sources) =>
      verifyAgainstData(content, sources, population),
    ));
  return {
    dataChecked: Boolean(verdict),
    wordingChecked: verdict?.wordingChecked ?? false,
    populationFileChecked: tables.length > 0,
    representationChecked: Boolean(verdict && population),
    notes: verdict?.notes ?? [],
  };
}
