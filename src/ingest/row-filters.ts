import { badInput } from '../coverage/errors.js';
import { suggestNearest } from '../coverage/nearest.js';
import { MISSING } from '../coverage/pattern.js';
import { textOf } from './formats/table.js';
import type { OpenFile } from './open-file.js';
import { withoutRows } from './skip-rows.js';
import type { RowFilter } from './types.js';
import { CellMemo } from './values/cell-memo.js';
import { withCodesAndLabels } from './values/labels.js';
import { detach, valueKey } from './values/spelling.js';
import { listOf, quote } from './wording.js';

const MOST_SUGGESTED = 200;

export interface FilterSettings {
  readonly missingValues: readonly string[];
  /** Whether a filter may well keep nothing, as in a small batch that is appended. */
  readonly mayKeepNone: boolean;
}

export function describeFilters(filters: readonly RowFilter[]): string {
  const describe = ({ column, values, negate }: RowFilter): string =>
    `${quote(column)} is ${negate ? 'not ' : ''}${values.length > 1 ? 'one of ' : ''}${listOf(values, quote)}`;
  return filters.map(describe).join(' and ');
}

/** Tests the cells of one scan against one filter. Values match as an attribute's spellings do. */
export class FilterTest {
  readonly position: number;
  readonly memo: CellMemo;
  private readonly unmet: Map<string, readonly string[]>;
  private readonly seen = new Set<string>();

  constructor(
    file: OpenFile,
    private readonly filter: RowFilter,
    missingValues: readonly string[],
  ) {
    this.position = file.columns.require([filter.column], ' Check "where".');
    const labels = file.table.facts?.[this.position]?.labels;
    const keysOf = (value: string): string[] =>
      withCodesAndLabels(value === '' || value === MISSING ? ['', MISSING, ...missingValues] : [value], labels).map(
        valueKey,
      );
    this.unmet = new Map(filter.values.map((value) => [value, keysOf(value)]));
    const keys = new Set([...this.unmet.values()].flat());
    this.memo = new CellMemo((cell) => {
      const text = textOf(cell);
      const key = valueKey(text);
      if (this.seen.size < MOST_SUGGESTED) this.seen.add(detach(text || MISSING));
      if (keys.has(key)) for (const [value, own] of this.unmet) if (own.includes(key)) this.unmet.delete(value);
      return Number(keys.has(key) === !filter.negate);
    });
  }

  finish(mayKeepNone: boolean): string[] {
    const { column, values, negate } = this.filter;
    const unmet = [...this.unmet.keys()];
    if (unmet.length === 0 || this.seen.size === 0) return [];
    const problem = `No row has ${listOf(unmet, quote)} in ${quote(column)}.`;
    if (negate || mayKeepNone || unmet.length < values.length) return [`${problem} Check "where".`];
    throw badInput(`${problem}${suggestNearest(unmet[0], this.seen)} Check "where".`);
  }
}

/** The rows that meet every filter. */
export function filterRows(file: OpenFile, filters: readonly RowFilter[], settings: FilterSettings): OpenFile {
  if (filters.length === 0) return file;
  const newTests = (): FilterTest[] => filters.map((filter) => new FilterTest(file, filter, settings.missingValues));
  const used = newTests().map(({ position }) => position);
  return withoutRows(file, 'where', used, () => {
    const tests = newTests();
    return {
      skips(cells, line) {
        let kept = 1;
        for (const { memo, position } of tests) kept &= memo.get(cells[position], line);
        return kept === 0;
      },
      finish: () => ({ warnings: tests.flatMap((test) => test.finish(settings.mayKeepNone)) }),
    };
  });
}
