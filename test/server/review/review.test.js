import {
  cancelPlan,
  decide,
  decideMany,
  importCounts,
  newKey,
  readDataset,
  readRun,
  refusal,
  setRules,
  startImpact,
  startPlan,
  startRun,
  where,
} from '../../support/actions.js';
import { startServer } from '../../support/server.js';

let server, first, second;
beforeAll(async () => {
  server = await startServer();
  [first, second] = await Promise.all(['first expert', 'second expert'].map((name) => newKey(server, name, 'EXPERT')));
});
afterAll(() => server.stop());

let datasets = 0;

/** At τ = 5 the MUPs are a = z (1 row), and then x with q and y with p (no rows). */
async function newDataset() {
  const dataset = `review-${++datasets}`;
  await importCounts(server, dataset, 'a,b', { 'x,p': 10, 'y,q': 10, 'z,p': 1 });
  return { dataset, run: (await startRun(server, { dataset, threshold: 5 })).id };
}

const standing = async (run) => {
  const { maxCoveredLevel, mups } = await readRun(server, run, 'maxCoveredLevel mups { nodes { status } }');
  return [maxCoveredLevel, ...mups.nodes.map(({ status }) => status)];
};
const rule = (values, negate = false) => ({
  clauses: Object.entries(values).map(([attribute, value]) => ({ attribute, values: [value], negate })),
});

test('statuses follow decisions without a new run, and hold in later versions', async () => {
  const { dataset, run } = await newDataset();
  expect(await standing(run)).toEqual([0, 'UNREVIEWED', 'UNREVIEWED', 'UNREVIEWED']);
  const made = await decide(first, dataset, { a: 'z' }, 'IMMATERIAL', {}, 'author coverage version { number }');
  expect(made).toMatchObject({ author: 'first expert', coverage: 1, version: { number: 1 } });
  await decide(first, dataset, { a: 'x' }, 'IMMATERIAL');
  await decide(first, dataset, { b: 'p', a: 'y' }, 'IMMATERIAL');
  expect(await standing(run)).toEqual([2, 'IMMATERIAL', 'IMMATERIAL', 'IMMATERIAL']);
  const { mups } = await readRun(
    server,
    run,
    'mups(level: 2, first: 1) { nodes { decision { pattern { text } } ownDecision { id } } }',
  );
  expect(mups.nodes).toEqual([{ decision: { pattern: { text: 'a = x' } }, ownDecision: null }]);

  // No MUP, but open by its own decision.
  await decide(first, dataset, { a: 'z', b: 'q' }, 'MATERIAL');
  expect(await standing(run)).toEqual([1, 'IMMATERIAL', 'IMMATERIAL', 'IMMATERIAL']);
  await decide(first, dataset, { a: 'x' }, 'UNDECIDED');
  await importCounts(server, dataset, 'a,b', { 'z,p': 1 }, { append: true });
  const later = await startRun(server, { dataset }, 'levels { level statuses { status mupCount } }');
  expect(await standing(later.id)).toEqual([1, 'IMMATERIAL', 'UNREVIEWED', 'IMMATERIAL']);
  expect(later.levels[1].statuses.map(({ mupCount }) => mupCount)).toEqual([1, 0, 1, 0]);

  const { all, current } = await readDataset(
    server,
    dataset,
    'all: decisions { nodes { number supersedes { number } supersededBy { number } } } current: decisions(currentOnly: true) { totalCount }',
  );
  expect(
    all.nodes.map(({ number, supersedes, supersededBy }) => [number, supersedes?.number, supersededBy?.number].join()),
  ).toEqual(['5,2,', '4,,', '3,,', '2,,5', '1,,']);
  expect(current.totalCount).toBe(4);
});

test('of two experts deciding at once, one is told of the other', async () => {
  const { dataset } = await newDataset();
  let supersedes;
  for (let round = 0; round < 2; round++) {
    const outcomes = await Promise.allSettled(
      [first, second].map((expert) => decide(expert, dataset, { a: 'z' }, 'MATERIAL', { supersedes })),
    );
    expect(outcomes.map(({ reason }) => reason?.code).sort()).toEqual(['CONFLICT', undefined]);
    supersedes = outcomes.find(({ value }) => value).value.id;
  }
  expect((await readDataset(server, dataset, 'decisions { totalCount }')).decisions.totalCount).toBe(2);
});

test('a batch is recorded whole or not at all', async () => {
  const { dataset } = await newDataset();
  const entry = (values, more) => ({ pattern: where(values), verdict: 'MATERIAL', rationale: 'An example', ...more });
  const cases = [
    [entry({ a: 'zz' }), refusal('BAD_USER_INPUT', /Decision 2: .*Did you mean "z"/)],
    [entry({ aa: 'z' }), refusal('BAD_USER_INPUT', 'Did you mean "a"?')],
    [entry({ a: 'x' }), refusal('BAD_USER_INPUT', 'twice')],
    [entry({ a: 'y' }, { rationale: ' ' }), refusal('BAD_USER_INPUT', 'rationale')],
    [entry({ a: 'y' }, { verdict: 'UNDECIDED' }), refusal('BAD_USER_INPUT', 'withdraw')],
    [entry({ a: 'y' }, { supersedes: 'stale' }), refusal('CONFLICT')],
  ];
  for (const [bad, expected] of cases)
    await expect(decideMany(first, dataset, [entry({ a: 'x' }), bad])).rejects.toMatchObject(expected);
  expect(
    (await decideMany(first, dataset, [entry({ a: 'x' }), entry({ a: 'y' })])).map(({ number }) => number),
  ).toEqual([1, 2]);
});

test('a decision can be withdrawn after its attribute is gone', async () => {
  const { dataset } = await newDataset();
  await decide(first, dataset, { b: 'q' }, 'IMMATERIAL');
  await importCounts(server, dataset, 'a', { x: 3 }, { attributes: [{ name: 'a' }] });
  expect((await decide(first, dataset, { b: 'q' }, 'UNDECIDED', {}, 'version { number }')).version.number).toBe(1);
});

test('rules make a MUP infeasible together, and show the rows that contradict them', async () => {
  const { dataset, run } = await newDataset();
  const rules = [rule({ a: 'z', b: 'p' }), rule({ a: 'x', b: 'q' }), rule({ a: 'z', b: 'q' })];
  const {
    dataset: { oraclePreview },
  } = await server.graphql(
    'query ($name: String!, $rules: [RuleInput!]!) { dataset(name: $name) { oraclePreview(rules: $rules) { infeasibleMupCount } } }',
    { name: dataset, rules },
  );
  expect([oraclePreview.infeasibleMupCount, await standing(run)]).toEqual([
    2,
    [0, 'UNREVIEWED', 'UNREVIEWED', 'UNREVIEWED'],
  ]);

  const oracle = await setRules(first, dataset, rules, 'rules { text violatingRows violations { pattern { text } } }');
  expect(oracle.rules[0]).toEqual({
    text: 'a is z and b is p',
    violatingRows: 1,
    violations: [{ pattern: { text: 'a = z, b = p' } }],
  });
  const { mups } = await readRun(server, run, 'mups(status: [INFEASIBLE]) { nodes { rules { number } } }');
  expect(mups.nodes).toEqual([{ rules: [{ number: 1 }, { number: 3 }] }, { rules: [{ number: 2 }] }]);

  await expect(setRules(first, dataset, [rule({ b: 'p' }), rule({ b: 'p' }, true)])).rejects.toMatchObject(
    refusal('BAD_USER_INPUT', 'no valid combination'),
  );
  await expect(setRules(second, dataset, [], '', { supersedes: 0 })).rejects.toMatchObject(
    refusal('CONFLICT', 'version 1'),
  );
  expect((await setRules(second, dataset, [], '', { supersedes: 1 })).number).toBe(2);
  expect(await standing(run)).toEqual([0, 'UNREVIEWED', 'UNREVIEWED', 'UNREVIEWED']);
});

test('a rule says when it no longer applies', async () => {
  const { dataset } = await newDataset();
  await setRules(first, dataset, [rule({ a: 'x' }), rule({ b: 'q' })]);
  await importCounts(server, dataset, 'a,b', { 'y,p': 3 }, { attributes: [{ name: 'a' }] });
  await importCounts(server, dataset, 'a', { x: 3 }, { attributes: [{ name: 'a', values: ['x'] }] });
  const { oracle } = await readDataset(
    server,
    dataset,
    'oracle { rules { one: applies(version: 1) two: applies(version: 2) applies } }',
  );
  expect(oracle.rules.map((applies) => Object.values(applies))).toEqual([
    [true, true, false],
    [true, false, false],
  ]);
});

test('a plan pins its review, lists what it left out, exports, and is fulfilled by later versions', async () => {
  const { dataset, run } = await newDataset();
  await setRules(first, dataset, [rule({ a: 'x', b: 'q' })]);
  await decide(first, dataset, { a: 'z' }, 'IMMATERIAL');
  const { id } = await startPlan(first, { run, level: 2, costs: [{ attribute: 'a', value: 'y', cost: 0.5 }] });
  await setRules(first, dataset, []);
  await decide(first, dataset, { a: 'z' }, 'UNDECIDED');
  const read = async (fields) => (await server.graphql(`{ plan(id: "${id}") { ${fields} } }`)).plan;
  expect(
    await read(`totalRows lowerBound totalCost oracle { number } decisions { totalCount } fulfilment { share }
      items { nodes { rows pattern { text } targets { nodes { deficit } } } }
      infeasible: excludedTargets(status: [INFEASIBLE]) { totalCount } waived: excludedTargets(status: [IMMATERIAL]) { totalCount }`),
  ).toEqual({
    totalRows: 5,
    lowerBound: 5,
    totalCost: 7.5,
    oracle: { number: 1 },
    decisions: { totalCount: 1 },
    fulfilment: null,
    items: { nodes: [{ rows: 5, pattern: { text: 'a = y, b = p' }, targets: { nodes: [{ deficit: 5 }] } }] },
    infeasible: { totalCount: 1 },
    waived: { totalCount: 3 },
  });
  expect(await server.download(`/plans/${id}.csv`)).toBe('a,b,rows,cost,targets,example\ny,p,5,7.5,1,"a = y, b = p"\n');

  await importCounts(server, dataset, 'a,b', { 'y,p': 2, 'x,p': 9 }, { append: true });
  expect(await read('fulfilment { rowsFulfilled share targetsCovered } items { nodes { rowsFulfilled } }')).toEqual({
    fulfilment: { rowsFulfilled: 2, share: 0.4, targetsCovered: 0 },
    items: { nodes: [{ rowsFulfilled: 2 }] },
  });
  expect((await cancelPlan(first, id)).status).toBe('SUCCEEDED');
});

test('a plan beyond its run, or with no single goal, is refused', async () => {
  const { dataset } = await newDataset();
  const { id: run } = await startRun(server, { dataset, threshold: 5, maxLevel: 1 });
  await expect(startPlan(first, { run, level: 2 })).rejects.toMatchObject(refusal('BAD_USER_INPUT', 'maxLevel'));
  await expect(startPlan(first, { run })).rejects.toMatchObject(refusal('BAD_USER_INPUT', 'minValueCount'));
  await expect(startPlan(first, { run: 'none', level: 1 })).rejects.toMatchObject(refusal('NOT_FOUND'));
  const whole = await startRun(server, { dataset, threshold: 5 });
  expect(
    await startPlan(first, { run: whole.id, minValueCount: '2', method: 'GREEDY' }, 'totalRows minValueCount'),
  ).toMatchObject({ totalRows: 4, minValueCount: '2' });
});

test('an impact study needs a label, and is repeatable', async () => {
  const { dataset } = await newDataset();
  const input = { dataset, pattern: where({ a: 'y' }), repeats: 5, steps: [0, 20] };
  await expect(startImpact(first, input)).rejects.toMatchObject(refusal('BAD_USER_INPUT', 'label'));
  await importCounts(server, dataset, 'a,b,outcome', { 'x,p,no': 200, 'y,p,yes': 50 }, { label: { name: 'outcome' } });
  const fields =
    'groupRowCount points { groupRows groupAccuracy { mean } } version { label { name } attributes { name } }';
  const study = await startImpact(first, input, fields);
  expect(study).toMatchObject({
    groupRowCount: 50,
    version: { label: { name: 'outcome' }, attributes: [{ name: 'a' }, { name: 'b' }] },
  });
  expect(study.points).toEqual([
    { groupRows: 0, groupAccuracy: { mean: 0 } },
    { groupRows: 20, groupAccuracy: { mean: 1 } },
  ]);
  expect((await startImpact(first, input, fields)).points).toEqual(study.points);
});
