import type { CountTable } from '../count-table.js';
import { choosePath, PATHS } from './auto/choose-path.js';
import { deepDiver } from './paper/deep-diver.js';
import { patternBreaker } from './paper/pattern-breaker.js';
import { patternCombiner } from './paper/pattern-combiner.js';
import { Search, type SearchMethod } from './search.js';
import type { Algorithm, SearchOptions, SearchResult } from './types.js';

const METHODS: Record<Algorithm, SearchMethod> = {
  AUTO: (search) => PATHS[choosePath(search)](search),
  PATTERN_BREAKER: patternBreaker,
  PATTERN_COMBINER: patternCombiner,
  DEEP_DIVER: deepDiver,
};

/** All the MUPs of a table up to the level cap, or an error: never part of them. Every algorithm gives one answer. */
export function findMups(table: CountTable, options: SearchOptions): SearchResult {
  const search = new Search(table, options);
  return search.run(METHODS[search.algorithm]);
}
