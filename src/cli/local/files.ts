import { badInput } from '../../coverage/errors.js';
import { unitsOf } from '../../coverage/wording.js';
import { importLimitsFrom } from '../../ingest/limits.js';
import { attributesNamed } from '../../library/count.js';
import type { DatabaseCountOptions } from '../../library/count-database.js';
import { findMups } from '../../library/find-mups.js';
import { parseDecisions, parseRules } from '../../library/inputs.js';
import type { Analysis, Counts, FindMupsOptions } from '../../library/types.js';
import { unitOf } from '../../report/content.js';
import { settings } from '../../server/runtime/settings.js';
import type { ImportFlags } from '../flags/import-options.js';
import { readListFile } from '../flags/json-file.js';
import { namesPopulation, type PopulationFlags } from '../flags/population-flags.js';
import { type ReviewFlags, type SearchFlags, searchSettingsOf } from '../flags/table.js';
import { warnOfLongSearch } from '../output/long-search.js';
import { note } from '../output/print.js';
import { withProgress } from '../output/progress.js';
import { printWarnings } from '../views/file.js';
import { countTable } from './table-source.js';

export type FileFlags = ImportFlags & SearchFlags & ReviewFlags & PopulationFlags;
type ReviewOptions = Pick<FindMupsOptions, 'rules' | 'decisions'>;

export async function readReview({ rules, decisions }: ReviewFlags): Promise<ReviewOptions> {
  return {
    rules: rules === undefined ? [] : await readListFile(rules, 'rules', parseRules),
    decisions: decisions === undefined ? [] : await readListFile(decisions, 'decisions', parseDecisions),
  };
}

/** `source` starts each warning, where a command reads more than one file. */
export async function readCounts(
  given: string | readonly string[],
  options: DatabaseCountOptions,
  source = '',
): Promise<Counts> {
  const files = [given].flat();
  if (files.length > 1 && files.includes('-'))
    throw badInput('The standard input cannot be one of several files. Name them all.');
  const limits = importLimitsFrom(process.env);
  const counts = await withProgress('Reading', (onProgress) => countTable(files, { ...options, limits, onProgress }));
  printWarnings(counts.warnings.map((warning) => source + warning));
  return counts;
}

export async function search(
  counts: Counts,
  flags: SearchFlags & PopulationFlags,
  review: ReviewOptions = {},
): Promise<Analysis> {
  const options = {
    ...searchSettingsOf(flags),
    attributes: flags.attributes && attributesNamed(counts, flags.attributes),
    ...review,
    population: namesPopulation(flags)
      ? await (await import('./population.js')).populationOf(counts, flags)
      : undefined,
    maxMups: settings().maxMups,
    onLongSearch: warnOfLongSearch,
  };
  const analysis = await withProgress('Searching', (onProgress) => findMups(counts, { ...options, onProgress }));
  for (const { number, violatingRows } of analysis.rules) {
    if (violatingRows > 0)
      note(`Warning: Rule ${number} calls ${unitsOf(violatingRows, unitOf(counts))} of the file impossible.`);
  }
  return analysis;
}
