import type { ColumnFacts } from '../formats/table.js';
import { valueKey } from './spelling.js';

/** In a column with value labels, a code and its label mean the same. This gives the texts with both forms of each. */
export function withCodesAndLabels(texts: readonly string[], labels: ColumnFacts['labels']): readonly string[] {
  if (!labels || texts.length === 0) return texts;
  const keys = new Set(texts.map(valueKey));
  return [...texts, ...[...labels].filter((pair) => pair.some((text) => keys.has(valueKey(text)))).flat()];
}
