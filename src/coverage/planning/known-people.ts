import { type CountTable, rowCountOf } from '../count-table.js';
import { ANY, conditionsOf, MISSING, type Pattern } from '../pattern.js';
import { coverageCounter } from '../statuses/coverage-counter.js';
import { PatternTrie } from '../statuses/pattern-trie.js';
import type { Ground } from './ground.js';
import type { Offer } from './menu.js';
import { cellsOf, type WeighedRow } from './pool.js';
import type { Rarity } from './types.js';

/** Examples and preferred rows are looked for among this many of the commonest combinations. */
const MOST_KNOWN = 20_000;

function commonestRows({ columns, counts }: CountTable): WeighedRow[] {
  const least = counts.length > MOST_KNOWN ? counts.toSorted()[counts.length - MOST_KNOWN] : 0;
  const above = [...counts.keys()].filter((row) => counts[row] >= least).sort((a, b) => counts[b] - counts[a]);
  return above
    .slice(0, MOST_KNOWN)
    .map((row) => ({ combination: columns.map((column) => column[row]), weight: counts[row] }));
}

function asShares(rows: readonly WeighedRow[] = []): WeighedRow[] {
  const total = rows.reduce((sum, { weight }) => sum + weight, 0);
  return rows.slice(0, MOST_KNOWN).map(({ combination, weight }) => ({ combination, weight: weight / total }));
}

/** The people whom a plan can point to: those of its pool, or else those of the data and the population. */
export class KnownPeople {
  /** Valid rows with their shares, the best examples first. */
  private readonly rows: readonly WeighedRow[];

  constructor(private readonly ground: Ground) {
    const { pool, table, populationRows, request, space } = ground;
    const missing = table.attributes.map(({ values }) => values.indexOf(MISSING));
    const isWhole = ({ combination }: WeighedRow): boolean =>
      missing.every((code, at) => code < 0 || combination[at] !== code);
    const data = pool || request.representative ? [] : asShares(commonestRows(table));
    const rows = [
      ...data.filter(isWhole),
      ...asShares(pool ? pool.rows : populationRows),
      ...data.filter((row) => !isWhole(row)),
    ];
    this.rows = rows.filter(({ combination }) => space.oracle.allows(combination));
  }

  /** The kinds of row that are known to exist outside waived groups. */
  offers(): readonly Offer[] {
    const { listed, space, waivers, cellAttributes } = this.ground;
    if (listed) return listed.filter(({ combination }) => !waivers.include(combination));
    const costed = this.rows
      .filter(({ combination }) => !waivers.include(combination))
      .map((row) =>
        space.costed.some((at) => row.combination[at] === ANY)
          ? { ...row, combination: space.complete(row.combination) }
          : row,
      );
    return cellsOf(costed, cellAttributes).map(({ combination, weight }) => ({ combination, share: weight }));
  }

  /** For each pattern a valid row that matches it: outside waived groups if any is, and a known one if any is. */
  examplesOf(patterns: readonly Pattern[]): Pattern[] {
    const { space, waivers, listed, request } = this.ground;
    const wanted = new PatternTrie<number[]>();
    patterns.forEach((pattern, at) => wanted.set(pattern, [...(wanted.get(pattern) ?? []), at]));
    const [known, knownWaived]: (Pattern | undefined)[][] = [[], []];
    for (const { combination } of [...this.rows, ...(listed ?? [])]) {
      const matched = wanted.allAbove(combination);
      if (matched.length === 0) continue;
      const found = waivers.include(combination) ? knownWaived : known;
      for (const at of matched.flat()) found[at] ??= combination;
    }
    const unwaived = waivers.avoiding && space.under(waivers.avoiding);
    return patterns.map((pattern, at) => {
      const row = known[at] ?? (listed && knownWaived[at]);
      if (row) return space.complete(row);
      if (unwaived?.oracle.allows(pattern)) return unwaived.complete(pattern);
      if (request.avoidWaived || request.representative)
        return space.under(waivers.yieldingTo([pattern])).complete(pattern);
      return space.complete(knownWaived[at] ?? pattern);
    });
  }

  /** Null for a pattern that nobody is known to match. */
  raritiesOf(patterns: readonly Pattern[]): (Rarity | null)[] {
    const { attributes, table, representation, request } = this.ground;
    const counted = (['DATA', 'POOL'] as const).flatMap((source) => {
      const rows = source === 'DATA' ? table : request.pool;
      return rows ? { source, total: rowCountOf(rows), coverageOf: coverageCounter(rows, patterns.length) } : [];
    });
    return patterns.map((pattern) => {
      const conditions = conditionsOf(pattern, attributes);
      const share = representation?.shareOf(conditions)?.populationShare;
      if (share) return { share, source: 'POPULATION' };
      for (const { source, total, coverageOf } of counted) {
        const coverage = coverageOf(conditions);
        if (coverage > 0) return { share: coverage / total, source };
      }
      return null;
    });
  }
}
