/**
 * The baseline for GREEDY: lists every combination, and at each step counts the targets not yet hit that each one
 * matches. Targets are patterns of codes, with -1 for X. Returns each step's combination and rows.
 */
export function naiveGreedy(domainSizes, targets, deficits) {
  const combinations = domainSizes.reduce(
    (heads, size) => heads.flatMap((head) => Array.from({ length: size }, (_, code) => [...head, code])),
    [[]],
  );
  let unhit = targets.map((pattern, at) => ({
    pattern,
    fixed: [...pattern.keys()].filter((attribute) => pattern[attribute] >= 0),
    deficit: deficits[at],
  }));
  const plan = [];
  while (unhit.length > 0) {
    let best = { hits: [] };
    for (const combination of combinations) {
      const hits = unhit.filter(({ pattern, fixed }) => fixed.every((at) => pattern[at] === combination[at]));
      if (hits.length > best.hits.length) best = { combination, hits };
    }
    plan.push({ combination: best.combination, rows: Math.max(...best.hits.map(({ deficit }) => deficit)) });
    unhit = unhit.filter((target) => !best.hits.includes(target));
  }
  return plan;
}
