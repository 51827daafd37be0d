import { createReadStream } from 'node:fs';
import fc from 'fast-check';
import { countBytes, countFile, countRows, findMups, LacunaError, planRows } from '../../dist/index.js';
import { scratchFiles } from '../support/program.js';

const file = scratchFiles();
const DOMAINS = { a: ['p', 'q'], b: ['r', 's', 't'], c: ['u', 'v'] };
const attributes = Object.entries(DOMAINS).map(([name, values]) => ({ name, values }));
const anyRows = fc.array(
  fc.record(Object.fromEntries(attributes.map(({ name, values }) => [name, fc.constantFrom(...values)]))),
  { maxLength: 40, size: 'max' },
);

function naiveMups(rows, threshold) {
  const patterns = attributes.reduce(
    (list, { name, values }) =>
      list.flatMap((pattern) => [pattern, ...values.map((value) => [...pattern, [name, value]])]),
    [[]],
  );
  const coverage = (pattern) => rows.filter((row) => pattern.every(([name, value]) => row[name] === value)).length;
  return patterns
    .filter((pattern) => coverage(pattern) < threshold)
    .filter((pattern) => pattern.every((_, at) => coverage(pattern.toSpliced(at, 1)) >= threshold))
    .map((pattern) => JSON.stringify([Object.fromEntries(pattern), coverage(pattern)]));
}

describe('counting', () => {
  test('a file, its bytes, a stream and row objects give the same counts', async () => {
    const csv = 'sex,age\nF,30\nF,\nM,70\n,\u00a0 9007199254740993\n';
    const path = file('people.csv', csv);
    const options = { attributes: [{ name: 'sex' }, { name: 'age', bins: { cuts: [65], labels: ['young', 'old'] } }] };
    async function* rows() {
      yield* [{ sex: 'F', age: NaN }, { age: 30, sex: 'F' }, { sex: 'M', age: 70 }, { age: 9007199254740993n }];
    }
    const all = await Promise.all([
      countFile(path, options),
      countBytes(Buffer.from(csv), options),
      countBytes(createReadStream(path), options),
      countRows(rows(), options),
    ]);
    expect(new Set(all.map(({ contentHash }) => contentHash)).size).toBe(1);
    expect(all[3].attributes[0].values).toContainEqual({ value: 'F', rowCount: 2 });
    expect([{}, { age: 'old' }, { sex: 'F', age: '(missing)' }].map(all[3].coverage)).toEqual([4, 2, 1]);
  });

  test('a column that only late rows have is counted', async () => {
    const rows = [...Array(30_000).fill({ a: 'x' }), { a: 'x', b: 'y' }];
    const counts = await countRows(rows, { attributes: [{ name: 'a' }, { name: 'b' }] });
    expect([counts.coverage({ b: 'y' }), counts.coverage({ b: '(missing)' })]).toEqual([1, 30_000]);
  });

  test('a value that the previous counts had is a gap once it vanishes', async () => {
    const previous = await countRows([{ site: 'north' }, { site: 'south' }], { attributes: [{ name: 'site' }] });
    const analysis = await findMups(await countRows([{ site: 'north' }], { previous }), { threshold: 1 });
    expect([...analysis.mups()]).toMatchObject([{ pattern: { site: 'south' }, coverage: 0 }]);
  });
});

test('findMups agrees with counting every pattern', () =>
  fc.assert(
    fc.asyncProperty(anyRows, fc.integer({ min: 1, max: 6 }), async (rows, threshold) => {
      const analysis = await findMups(await countRows(rows, { attributes }), { threshold });
      const found = Array.from(analysis.mups(), ({ pattern, coverage }) => JSON.stringify([pattern, coverage]));
      expect(found.sort()).toEqual(naiveMups(rows, threshold).sort());
      for (const { level, mupCount } of analysis.levels) expect([...analysis.mups({ level })]).toHaveLength(mupCount);
    }),
    { numRuns: 40, examples: [[[], 1]] },
  ));

test("appending a plan's examples reaches its level", () => {
  const settings = {
    threshold: 4,
    rules: [
      {
        clauses: [
          { attribute: 'a', values: ['p'] },
          { attribute: 'b', values: ['r'], negate: true },
        ],
      },
    ],
    decisions: [{ pattern: { b: 't' }, verdict: 'IMMATERIAL', rationale: 'An example' }],
  };
  return fc.assert(
    fc.asyncProperty(anyRows, fc.integer({ min: 1, max: 3 }), async (rows, level) => {
      const previous = await countRows(rows, { attributes });
      const plan = await planRows(await findMups(previous, settings), { level });
      const collected = plan.items.flatMap((item) => Array(item.rows).fill(item.example));
      expect(collected).toHaveLength(plan.totalRows);
      const after = await findMups(await countRows(collected, { previous, append: true }), settings);
      expect(after.maxCoveredLevel).toBeGreaterThanOrEqual(level);
    }),
    { numRuns: 15 },
  );
});

describe('bad input', () => {
  const decision = { pattern: { a: 'p' }, verdict: 'MATERIAL', rationale: 'An example' };
  test.each([
    [() => countFile(file('absent.csv')), /Cannot read/],
    [() => countBytes('a,b'), /Buffer.from/],
    [() => countRows([{ a: 1 }, new Map()]), /Row 2 is no plain object/],
    [(counts) => findMups({ ...counts }), /very object/],
    [(counts) => findMups(counts, { treshold: 3 }), /"treshold"/],
    [(counts) => findMups(counts, { threshold: 0 }), /threshold/],
    [(counts) => findMups(counts, { threshold: 1, maxMups: 1 }), /more than 1 MUP/],
    [(counts) => findMups(counts, { decisions: [{ ...decision, pattern: { a: 'pp' } }] }), /Decision 1: .*mean "p"/],
    [(counts) => findMups(counts, { decisions: [decision, decision] }), /Decision 1 is also on a = p/],
    [async (counts) => (await findMups(counts)).mups({ status: ['open'] }), /filter.status\[0\]/],
    [async (counts) => (await findMups(counts)).mups({ kind: ['rare'] }), /filter.kind\[0\]/],
    [async (counts) => (await findMups(counts)).highlights(-1), /first must be/],
    [(counts) => findMups(counts, { marginOfError: 5 }), /marginOfError must be/],
    [async (counts) => planRows(await findMups(counts), {}), /one of level and minValueCount/],
  ])('is a LacunaError: case %#', async (act, message) => {
    const refused = act(await countRows([{ a: 'p', b: 'r', c: 'u' }], { attributes }));
    await expect(refused).rejects.toThrow(message);
    await expect(refused).rejects.toBeInstanceOf(LacunaError);
  });
});
