import { LacunaError } from '../../coverage/errors.js';
import type { Analysis, Counts, Pattern } from '../../library/types.js';
import { importOptionsOf } from '../flags/import-options.js';
import { type FileFlags, findingsOf, readCounts, readReview, search } from '../local/files.js';
import { titleOf } from '../views/file.js';
import { asGap, keyOf, type Offender, type Offenders, OPEN, type Subject } from './conditions.js';

/** A value that the counts lack has no rows. */
function coverageIn(counts: Counts, pattern: Pattern): number {
  try {
    return counts.coverage(pattern);
  } catch (error) {
    if (error instanceof LacunaError) return 0;
    throw error;
  }
}

function newOpenMups(earlier: Counts, before: Analysis, after: Analysis, limit: number): Offenders {
  const known = new Set<string>();
  for (const { pattern } of before.mups()) known.add(keyOf(pattern));
  const offenders: Offender[] = [];
  let offenderCount = 0;
  for (const mup of after.mups(OPEN)) {
    if (known.has(keyOf(mup.pattern))) continue;
    if (offenderCount++ < limit) offenders.push({ ...asGap(mup), previousCoverage: coverageIn(earlier, mup.pattern) });
  }
  return { offenderCount, offenders };
}

/** With a previous file, the file is read as its next version, so a value that has vanished is a gap. */
export async function fileSubject(file: string, flags: FileFlags & { previousFile?: string }): Promise<Subject> {
  const options = await importOptionsOf(flags, { keepUnnamed: true });
  const review = await readReview(flags);
  const title = titleOf(flags.previousFile ?? '');
  const earlier =
    flags.previousFile === undefined ? undefined : await readCounts(flags.previousFile, options, `${title}: `);
  const counts = await readCounts(file, { ...options, previous: earlier });
  const analysis = await search(counts, flags, review);
  return {
    findings: findingsOf(file, counts, analysis),
    async hiddenGaps() {
      const mups = new Set(Array.from(analysis.mups({ status: ['MATERIAL'] }), ({ pattern }) => keyOf(pattern)));
      return analysis.materialGaps().filter(({ pattern }) => !mups.has(keyOf(pattern)));
    },
    previous: earlier && {
      title,
      newOpenMups: async (limit) => newOpenMups(earlier, await search(earlier, flags), analysis, limit),
    },
  };
}
