import { importLimitsFrom } from '../../ingest/limits.js';
import { countBytes, countFile } from '../../library/count.js';
import { findMups } from '../../library/find-mups.js';
import { parseDecisions, parseRules } from '../../library/inputs.js';
import type { Analysis, CountOptions, Counts, FindMupsOptions, Mup, SearchSettings } from '../../library/types.js';
import { settings } from '../../server/runtime/settings.js';
import { countOf } from '../../coverage/wording.js';
import { type Findings, PAGE_SIZE } from '../findings.js';
import { findNamed, type ImportFlags } from '../flags/import-options.js';
import { readListFile, takeStdin } from '../flags/json-file.js';
import { type ReviewFlags, searchSettingsOf } from '../flags/table.js';
import { note } from '../output/print.js';
import { withProgress } from '../output/progress.js';
import { printWarnings, titleOf } from '../views/file.js';

export type FileFlags = ImportFlags & SearchSettings & ReviewFlags;
type ReviewOptions = Pick<FindMupsOptions, 'rules' | 'decisions'>;

export async function readReview({ rules, decisions }: ReviewFlags): Promise<ReviewOptions> {
  return {
    rules: rules === undefined ? [] : await readListFile(rules, 'rules', parseRules),
    decisions: decisions === undefined ? [] : await readListFile(decisions, 'decisions', parseDecisions),
  };
}

/** `source` starts each warning, where a command reads more than one file. */
export async function readCounts(file: string, options: CountOptions, source = ''): Promise<Counts> {
  const limits = importLimitsFrom(process.env);
  const counts = await withProgress('Reading', (onProgress) => {
    const all = { ...options, limits, onProgress };
    return file === '-' ? countBytes(takeStdin(), all) : countFile(file, all);
  });
  printWarnings(counts.warnings.map((warning) => source + warning));
  return counts;
}

export async function search(counts: Counts, flags: SearchSettings, review: ReviewOptions = {}): Promise<Analysis> {
  const attributes = flags.attributes?.map((name) => findNamed(name, counts.attributes)?.name ?? name);
  const analysis = await withProgress('Searching', (onProgress) =>
    findMups(counts, { ...searchSettingsOf(flags), attributes, ...review, maxMups: settings().maxMups, onProgress }),
  );
  for (const { number, violatingRows } of analysis.rules) {
    if (violatingRows > 0)
      note(`Warning: Rule ${number} calls ${countOf(violatingRows, 'row')} of the file impossible.`);
  }
  return analysis;
}

function* pagesOf(mups: Iterable<Mup>, limit: number): Generator<Mup[]> {
  let page: Mup[] = [];
  for (const mup of mups) {
    if (limit-- === 0) break;
    if (page.push(mup) < PAGE_SIZE) continue;
    yield page;
    page = [];
  }
  yield page;
}

export function findingsOf(file: string, { form, lines, warnings }: Counts, analysis: Analysis): Findings {
  const { mups, materialGaps, ...figures } = analysis;
  const summary = { file, ...figures, form, lines, warnings };
  return {
    title: titleOf(file),
    summary,
    mupPages: ({ level, status }, limit) => pagesOf(mups({ level, status }), limit),
  };
}
