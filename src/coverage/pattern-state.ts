import { ANY, type Pattern } from './pattern.js';

export type PatternState = 'COVERED' | 'MUP' | 'UNCOVERED';

export function parentsOf(pattern: Pattern): Pattern[] {
  return pattern.flatMap((code, attribute) => (code === ANY ? [] : [pattern.with(attribute, ANY)]));
}

export function stateOf(coverage: number, parentCoverages: readonly number[], threshold: number): PatternState {
  if (coverage >= threshold) return 'COVERED';
  return parentCoverages.every((rows) => rows >= threshold) ? 'MUP' : 'UNCOVERED';
}
