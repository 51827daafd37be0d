import { LacunaError } from '../../coverage/errors.js';
import { engineOf } from '../../ingest/databases/address.js';
import type { Analysis, Counts, Pattern } from '../../library/types.js';
import { importOptionsOf } from '../flags/import-options.js';
import { searchSettingsOf } from '../flags/table.js';
import { type FileFlags, readCounts, readReview, search } from '../local/files.js';
import { findingsOf } from '../local/findings.js';
import { titleOf } from '../views/file.js';
import { asGap, compares, type ConditionFlags, keyOf, OPEN, type Previous, type Subject } from './outcome.js';

/** A value that the counts lack has no rows. */
function coverageIn(counts: Counts, pattern: Pattern): number {
  try {
    return counts.coverage(pattern);
  } catch (error) {
    if (error instanceof LacunaError) return 0;
    throw error;
  }
}

async function previousOf(title: string, earlier: Counts, after: Analysis, flags: FileFlags): Promise<Previous> {
  const before = await search(earlier, searchSettingsOf(flags));
  const known = new Set<string>();
  for (const { pattern } of before.mups()) known.add(keyOf(pattern));
  return {
    title,
    threshold: before.threshold,
    *newOpenMups() {
      for (const mup of after.mups(OPEN)) {
        if (!known.has(keyOf(mup.pattern))) yield { ...asGap(mup), previousCoverage: coverageIn(earlier, mup.pattern) };
      }
    },
  };
}

/** With a previous file, the file is read as its next version, so a value that has vanished is a gap. */
export async function fileSubject(
  files: readonly string[],
  flags: FileFlags & ConditionFlags & { previousFile?: readonly string[] },
): Promise<Subject> {
  const options = await importOptionsOf(flags, { keepUnnamed: true });
  const review = await readReview(flags);
  const title = titleOf(flags.previousFile?.join(' ') ?? '');
  // A file that was exported earlier can be the previous version of a database's table.
  const earlierOptions = flags.previousFile?.some(engineOf)
    ? options
    : { ...options, table: undefined, query: undefined };
  const earlier =
    flags.previousFile === undefined ? undefined : await readCounts(flags.previousFile, earlierOptions, `${title}: `);
  const counts = await readCounts(files, { ...options, previous: earlier });
  const analysis = await search(counts, flags, review);
  return {
    findings: findingsOf(files.join(' '), counts, analysis),
    async hiddenGaps() {
      const mups = new Set(Array.from(analysis.mups({ status: ['MATERIAL'] }), ({ pattern }) => keyOf(pattern)));
      return analysis.materialGaps().filter(({ pattern }) => !mups.has(keyOf(pattern)));
    },
    previous: earlier && compares(flags) ? await previousOf(title, earlier, analysis, flags) : undefined,
  };
}
