import { type CountTable, projectTable } from '../count-table.js';
import { ANY, findPattern } from '../pattern.js';
import { coverageCounter } from '../statuses/coverage-counter.js';
import { PatternTrie } from '../statuses/pattern-trie.js';
import { FlowNetwork } from './max-flow.js';
import type { PlanItem, PlanResult } from './types.js';

export interface Fulfilment {
  readonly rowsFulfilled: number;
  /** One for each item of the plan, at most its `rows`. */
  readonly itemRows: number[];
  /** The plan's targets that now reach its threshold. */
  readonly targetsCovered: number;
}

/** The rows gained, by the items that they match. Combinations are compared on the attributes that items name. */
function gainsByItems(items: readonly PlanItem[], before: CountTable, after: CountTable): Map<string, number> {
  const positionIn = (table: CountTable, name: string): number =>
    table.attributes.findIndex((one) => one.name === name);
  const named = new Set(items.flatMap(({ conditions }) => conditions.map(({ attribute }) => attribute)));
  const names = [...named].filter((name) => positionIn(before, name) >= 0 && positionIn(after, name) >= 0);
  const [old, now] = [before, after].map((table) =>
    projectTable(
      table,
      names.map((name) => positionIn(table, name)),
    ),
  );

  const oldCodes = now.attributes.map(({ values }, attribute) => {
    const codes = new Map(old.attributes[attribute].values.map((value, code) => [value, code]));
    return values.map((value) => codes.get(value) ?? ANY);
  });
  const oldCounts = new Map<string, number>();
  old.counts.forEach((count, row) => oldCounts.set(old.columns.map((column) => column[row]).join(), count));

  const asking = new PatternTrie<number[]>();
  items.forEach(({ conditions }, item) => {
    const pattern = findPattern(conditions, now.attributes);
    if (pattern) asking.set(pattern, [...(asking.get(pattern) ?? []), item]);
  });
  const gains = new Map<string, number>();
  now.counts.forEach((count, row) => {
    const combination = now.columns.map((column) => column[row]);
    const matched = asking.allAbove(combination).join();
    if (matched === '') return;
    const gained = count - (oldCounts.get(combination.map((code, at) => oldCodes[at][code]).join()) ?? 0);
    if (gained > 0) gains.set(matched, gained + (gains.get(matched) ?? 0));
  });
  return gains;
}

/**
 * How much of a plan made on `before` has been collected in `after`. A new row counts for one item, chosen so that
 * as many count as can. An item gets no more than it asks, nor more than its pattern's coverage has grown.
 */
export function planFulfilment(plan: PlanResult, before: CountTable, after: CountTable): Fulfilment {
  const { items, targets } = plan;
  const coverageBefore = coverageCounter(before, items.length);
  const coverageAfter = coverageCounter(after, items.length + targets.length);
  const network = new FlowNetwork();
  const [source, sink] = [network.addNode(), network.addNode()];
  const credits = items.map(({ conditions, rows }) => {
    const growth = Math.max(0, coverageAfter(conditions) - coverageBefore(conditions));
    return network.connect(source, network.addNode(), Math.min(rows, growth));
  });
  for (const [matched, gained] of gainsByItems(items, before, after)) {
    const node = network.addNode();
    for (const item of matched.split(',')) network.connect(credits[Number(item)].to, node, gained);
    network.connect(node, sink, gained);
  }
  network.maximise(source, sink);
  const itemRows = credits.map(({ back }) => back.spare);
  return {
    rowsFulfilled: itemRows.reduce((sum, rows) => sum + rows, 0),
    itemRows,
    targetsCovered: targets.filter(
      ({ conditions, coverage, deficit }) => coverageAfter(conditions) >= coverage + deficit,
    ).length,
  };
}
