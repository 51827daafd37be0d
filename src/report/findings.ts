import type { CountTable } from '../coverage/count-table.js';
import { type MupList, patternAt } from '../coverage/mup-list.js';
import { conditionsOf } from '../coverage/pattern.js';
import { materialGaps, maxCoveredLevel } from '../coverage/statuses/max-covered-level.js';
import { Review } from '../coverage/statuses/review.js';
import { idleRules, violatingRows } from '../coverage/statuses/rules.js';
import { MUP_STATUSES, type ReviewInput, runAttributesOf } from '../coverage/statuses/types.js';
import type { SearchResult } from '../coverage/search/types.js';
import { lowestOpenLevel, tallyStatuses } from '../coverage/status-tally.js';
import { digestOfMups } from './signing/mup-digest.js';
import { digestOf } from './signing/digest.js';
import type { Findings, ReportedLevel } from './content.js';

/** Verifying lists the MUPs again, so these two belong to the report format. */
const MAX_LISTED_WHOLE = 2000;
const LISTED_PER_STATUS = 500;

export function digestsOf(mups: MupList, statuses: Uint8Array): Pick<Findings, 'mupDigest' | 'statusDigest'> {
  return { mupDigest: digestOfMups(mups), statusDigest: digestOf('statuses/1', statuses) };
}

function listedPositions(codes: Uint8Array): number[] {
  if (codes.length <= MAX_LISTED_WHOLE) return [...codes.keys()];
  const room = MUP_STATUSES.map(() => LISTED_PER_STATUS);
  const positions: number[] = [];
  for (let index = 0; index < codes.length; index++) if (room[codes[index]]-- > 0) positions.push(index);
  return positions;
}

/** Publishing calls this with the stored run, and verifying with a new search of the original file. */
export function findingsOf(
  table: CountTable,
  { threshold, maxLevel }: { threshold: number; maxLevel?: number },
  { mups, coverageGap, statuses }: SearchResult & { statuses?: Uint8Array },
  input: ReviewInput,
): Findings {
  const review = new Review(input);
  const codes = statuses ?? review.statusesOf(mups);
  const tally = tallyStatuses(mups.levelCounts, codes);
  const levels = tally.map((counts, level) => ({
    level,
    mupCount: mups.levelCounts[level],
    statuses: Object.fromEntries(
      MUP_STATUSES.map((status, code) => [status, counts[code]]),
    ) as ReportedLevel['statuses'],
  }));
  return {
    maxCoveredLevel: maxCoveredLevel({
      review: input,
      table,
      threshold,
      maxLevel,
      lowestOpenMupLevel: lowestOpenLevel(tally),
    }),
    coverageGap,
    mupCount: codes.length,
    levels: levels.filter(({ mupCount }) => mupCount > 0),
    ...digestsOf(mups, codes),
    mups: listedPositions(codes).map((index) => {
      const pattern = patternAt(mups, index);
      const { status, decisionId } = review.judge(pattern);
      return {
        conditions: conditionsOf(pattern, runAttributesOf(input)),
        coverage: mups.coverages[index],
        status,
        decision: decisionId ?? null,
      };
    }),
    materialGaps: materialGaps(input, table, threshold, maxLevel).map(({ conditions, coverage, decisionId }) => ({
      conditions,
      coverage,
      status: 'MATERIAL',
      decision: decisionId,
    })),
    violatingRows: input.rules.map((rule) => violatingRows(table, rule)),
    idleRules: idleRules(input.rules, table.attributes),
  };
}
