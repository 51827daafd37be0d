// The two baselines of the paper. They share no code with the searches, so the tests use them as the reference.
const ANY = -1;

const levelOf = (pattern) => pattern.filter((code) => code !== ANY).length;

function scan({ columns, counts }, pattern) {
  const set = pattern.flatMap((code, attribute) => (code === ANY ? [] : [attribute]));
  let coverage = 0;
  for (let row = 0; row < counts.length; row++) {
    let met = 0;
    while (met < set.length && columns[set[met]][row] === pattern[set[met]]) met++;
    if (met === set.length) coverage += counts[row];
  }
  return coverage;
}

function inListOrder(mups) {
  return mups.sort((a, b) => {
    const differing = a.pattern.findIndex((code, attribute) => code !== b.pattern[attribute]);
    return a.level - b.level || a.coverage - b.coverage || a.pattern[differing] - b.pattern[differing];
  });
}

/** Counts every pattern by a scan of the distinct rows. Parents are visited before their children. */
export function naive(table, { threshold, maxLevel = Infinity }) {
  const covered = new Set();
  const mups = [];
  let patterns = 0;
  function visit(pattern) {
    const attribute = table.attributes[pattern.length];
    if (attribute) {
      const size = levelOf(pattern) < maxLevel ? attribute.values.length : 0;
      for (let code = ANY; code < size; code++) visit([...pattern, code]);
      return;
    }
    patterns++;
    const coverage = scan(table, pattern);
    if (coverage >= threshold) covered.add(pattern.join());
    else if (pattern.every((code, at) => code === ANY || covered.has(pattern.with(at, ANY).join()))) {
      mups.push({ pattern, level: levelOf(pattern), coverage });
    }
  }
  visit([]);
  return { mups: inListOrder(mups), coverageGap: (patterns - covered.size) / patterns };
}

/** Adds each row's count to the candidates that it contains, which it finds by walking their prefix tree. */
function countCandidates(candidates, { columns, counts }, firstItems) {
  const root = new Map();
  for (const candidate of candidates) {
    let node = root;
    for (const item of candidate.items.slice(0, -1)) node = node.get(item) ?? node.set(item, new Map()).get(item);
    node.set(candidate.items.at(-1), candidate);
  }
  function walk(node, row, from) {
    for (let attribute = from; attribute < columns.length; attribute++) {
      const next = node.get(firstItems[attribute] + columns[attribute][row]);
      if (next instanceof Map) walk(next, row, attribute + 1);
      else if (next) next.coverage += counts[row];
    }
  }
  for (let row = 0; row < counts.length; row++) walk(root, row, 0);
}

/** Joins frequent sets that differ only in their last item, and keeps those whose subsets are all frequent. */
function nextCandidates(frequent) {
  const known = new Set(frequent.map((items) => items.join()));
  const prefixes = frequent.map((items) => items.slice(0, -1).join());
  const candidates = [];
  frequent.forEach((first, at) => {
    for (let other = at + 1; prefixes[other] === prefixes[at]; other++) {
      const items = [...first, frequent[other].at(-1)];
      if (items.every((_, left) => known.has(items.toSpliced(left, 1).join()))) candidates.push({ items, coverage: 0 });
    }
  });
  return candidates;
}

/** Mines the frequent sets of (attribute, value) items. The MUPs are their border, less the sets that are no pattern. */
export function apriori(table, { threshold, maxLevel = Infinity }) {
  const blank = table.attributes.map(() => ANY);
  const rows = scan(table, blank);
  if (rows < threshold) return { mups: [{ pattern: blank, level: 0, coverage: rows }] };
  const pairs = table.attributes.flatMap(({ values }, attribute) => values.map((_, code) => ({ attribute, code })));
  const firstItems = blank.map((_, at) => pairs.findIndex(({ attribute }) => attribute === at));
  const mups = [];
  let candidates = pairs.map((_, item) => ({ items: [item], coverage: 0 }));
  for (let level = 1; level <= maxLevel && candidates.length > 0; level++) {
    countCandidates(candidates, table, firstItems);
    for (const { items, coverage } of candidates) {
      if (coverage >= threshold) continue;
      const pattern = [...blank];
      for (const item of items) pattern[pairs[item].attribute] = pairs[item].code;
      if (levelOf(pattern) === level) mups.push({ pattern, level, coverage });
    }
    const frequent = candidates.filter(({ coverage }) => coverage >= threshold).map(({ items }) => items);
    candidates = level < maxLevel ? nextCandidates(frequent) : [];
  }
  return { mups: inListOrder(mups) };
}
