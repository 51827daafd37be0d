// Representation straight from its definitions, on conditions and lists of rows.
import { conditionsOf, MISSING } from '../../../src/coverage/pattern.js';
import { logBinomialCdf } from '../../../src/coverage/statistics/tails.js';
import { allPatterns, includes, rowsOf, validRows } from '../statuses/cases.js';

const sum = (rows) => rows.reduce((total, { count }) => total + count, 0);
const has = (table, name) => table.attributes.some((attribute) => attribute.name === name);
const isKnown = (cells, names) => !cells.some(({ attribute, value }) => value === MISSING && names.includes(attribute));

export function representNaively({ table, review, population, threshold, maxLevel = Infinity }) {
  const everyAttribute = table.attributes.map(({ name, values }) => {
    const theirs = population.tables.flatMap(
      ({ attributes }) => attributes.find((other) => other.name === name)?.values ?? [],
    );
    return { name, values: [...new Set([...values, ...theirs.filter((value) => value !== MISSING)])] };
  });
  const attributes = review.runAttributes.map((at) => everyAttribute[at]);
  const valid = validRows(everyAttribute, review.rules);
  const isNameable = ({ attribute, value }) =>
    everyAttribute.find(({ name }) => name === attribute).values.includes(value);
  const possible = (side) =>
    rowsOf(side).filter(({ cells }) => valid.some((row) => includes(row, cells.filter(isNameable))));
  const [data, ...sides] = [table, ...population.tables].map(possible);
  const patterns = allPatterns(attributes).map((pattern) => conditionsOf(pattern, attributes));

  const shares = patterns.flatMap((conditions) => {
    const names = conditions.map(({ attribute }) => attribute);
    const first = population.tables.findIndex((one) => names.every((name) => has(one, name)));
    if (first < 0 || conditions.length === 0 || !isKnown(conditions, names)) return [];
    const [ours, theirs] = [data, sides[first]].map((rows) => rows.filter(({ cells }) => isKnown(cells, names)));
    const [coverage, weight] = [ours, theirs].map((rows) =>
      sum(rows.filter(({ cells }) => includes(cells, conditions))),
    );
    if (weight === 0) return [];
    const { sampleSize, counts } = population.tables[first];
    const sampled = sampleSize && (sampleSize * sum(theirs)) / counts.reduce((total, count) => total + count);
    return { conditions, coverage, comparedRows: sum(ours), populationShare: weight / sum(theirs), sampled };
  });
  for (const share of shares) {
    const { conditions, coverage, comparedRows: n, populationShare: s, sampled: m } = share;
    const { floor } = population;
    const logP = m
      ? logBinomialCdf(coverage, coverage + Math.round(s * m + 1e-9), (floor * n) / (floor * n + m))
      : logBinomialCdf(coverage, n, floor * s);
    const tested = shares.filter((other) => other.conditions.length === conditions.length).length;
    share.underRepresented = logP <= Math.log(0.05 / (2 ** conditions.length * tested));
  }
  const flagged = shares.filter(
    ({ underRepresented, conditions }) => underRepresented && conditions.length <= maxLevel,
  );
  const shortfalls = flagged.filter(
    (one) => !flagged.some((other) => other !== one && includes(one.conditions, other.conditions)),
  );

  const open = patterns.filter((conditions) => {
    const above = review.decisions.filter((decision) => includes(conditions, decision.conditions));
    const own = above.find((decision) => decision.conditions.length === conditions.length);
    const isWaived = own ? own.verdict === 'IMMATERIAL' : above.some(({ verdict }) => verdict === 'IMMATERIAL');
    return !isWaived && sum(rowsOf(table).filter(({ cells }) => includes(cells, conditions))) < threshold;
  });
  const names = attributes.map(({ name }) => name);
  const full = sides[population.tables.findIndex((one) => names.every((name) => has(one, name)))]?.filter(({ cells }) =>
    isKnown(cells, names),
  );
  const shareInGaps = (level) =>
    full?.length && level <= maxLevel
      ? sum(full.filter(({ cells }) => open.some((gap) => gap.length <= level && includes(cells, gap)))) / sum(full)
      : null;
  return { shares, shortfalls, shareInGaps, isValid: valid.length > 0 };
}
