// npm run bench -- planning [CASE...] [--cpu]: every case, or those whose names start so. --cpu counts processor time,
// in the time limits too, for a machine that is busy with other work.
import { highsSolver } from '../../dist/compute/highs-solver.js';
import { patternAt } from '../../dist/coverage/mup-list.js';
import { conditionsOf, domainSizesOf, findPattern } from '../../dist/coverage/pattern.js';
import { planRows } from '../../dist/coverage/planning/plan-rows.js';
import { findMups } from '../../dist/coverage/search/find-mups.js';
import { Review } from '../../dist/coverage/statuses/review.js';
import { checkRules } from '../../dist/coverage/statuses/rules.js';
import { MUP_STATUSES } from '../../dist/coverage/statuses/types.js';
import { argumentsOf, firstColumns, KNOWN_ANSWERS, missesOf } from '../planning/known-answers.js';
import { naiveGreedy } from '../planning/naive-greedy.js';
import { productLines } from '../planning/product-lines.js';
import { ruleChain, unruledRows } from '../planning/rule-chain.js';
import { amenitiesTable, hasRealData, peopleTable, realFile } from '../support/data.js';

const wallClock = () => performance.now() / 1000;
const processorClock = () => (process.cpuUsage().user + process.cpuUsage().system) / 1e6;
let clock = wallClock;
const lines = [];

const reviewOf = (table, rules, decisions) => argumentsOf({ table, rules, decisions })[1];

async function timed(work) {
  const started = clock();
  const result = await work();
  return { result, seconds: Number((clock() - started).toFixed(2)) };
}

function expectThat(holds, claim) {
  if (holds) return;
  console.error(`MISSED: ${claim}`);
  process.exitCode = 1;
}

/** Adds a line to the table. Every FEWEST_ROWS plan must come within its limit plus a second. */
async function timedPlan(name, data, given) {
  const solver = await highsSolver();
  const [table, review, request] = argumentsOf(data, given);
  const { result, seconds } = await timed(() => planRows(table, review, request, { solver, clock }));
  const { totalRows, lowerBound, items, outcome } = result;
  const { method, timeLimitSeconds } = request;
  expectThat(
    method === 'GREEDY' || seconds <= timeLimitSeconds + 1,
    `${name} took ${seconds} s at a limit of ${timeLimitSeconds}`,
  );
  lines.push({
    case: name,
    targets: outcome.targetCount,
    closed: outcome.targetsClosed,
    'at most': outcome.targetsClosedBound,
    rows: totalRows,
    'at least': lowerBound,
    items: items.length,
    s: seconds,
  });
  return { result, seconds };
}

async function knownAnswer({ name, load, request, figures }) {
  const { result } = await timedPlan(name, await load(), request);
  for (const miss of missesOf(result, figures)) expectThat(false, `in ${name}, ${miss}`);
}

/** The paper's AirBnB sample, or a synthetic table of its shape. */
const amenities = (columns) =>
  firstColumns(hasRealData ? realFile('airbnb-1000.csv') : amenitiesTable(1000, columns), columns);

async function allAmenities() {
  const { result } = await timedPlan('amenities', await amenities(36), { threshold: 50, level: 3 });
  if (hasRealData)
    expectThat(result.totalRows <= 1.05 * result.lowerBound, 'the AirBnB plan is within 5% of its bound');
}

async function limits() {
  await timedPlan('limit: amenities in 2 s', await amenities(36), { threshold: 50, level: 3, timeLimitSeconds: 2 });
  await timedPlan('limit: product lines in 3 s', productLines(), { threshold: 1, level: 2, timeLimitSeconds: 3 });
  const request = { threshold: 50, level: 3, budget: 100, timeLimitSeconds: 5 };
  await timedPlan('limit: amenities, budget, in 5 s', await amenities(36), request);
}

async function people() {
  const [data, { table: pool }] = await Promise.all([
    firstColumns(peopleTable(2000, 1), 4),
    firstColumns(peopleTable(100_000, 2), 4),
  ]);
  const request = { threshold: 30, level: 2, timeLimitSeconds: 5 };
  await timedPlan('people: pool', { ...data, pool }, request);
  await timedPlan('people: pool, budget', { ...data, pool }, { ...request, budget: 300 });
}

async function wide() {
  await timedPlan('wide', await firstColumns(amenitiesTable(1_000_000, 35), 35), { threshold: 10_000, level: 3 });
}

async function greedy() {
  const data = await amenities(15);
  const { result } = await timedPlan('greedy', data, { threshold: 50, level: 3, method: 'GREEDY' });
  const { attributes } = data.table;
  const patterns = result.targets.map(({ conditions }) => findPattern(conditions, attributes));
  const deficits = result.targets.map(({ deficit }) => deficit);
  const naive = await timed(() => naiveGreedy(domainSizesOf(attributes), patterns, deficits));
  const rows = naive.result.reduce((sum, batch) => sum + batch.rows, 0);
  lines.push({ case: 'greedy, naive', targets: patterns.length, rows, items: naive.result.length, s: naive.seconds });
}

async function timeStatuses(name, input, mups) {
  const { result, seconds } = await timed(() => new Review(input).statusesOf(mups));
  const counts = MUP_STATUSES.map((status, code) => [status, result.filter((one) => one === code).length]);
  console.table([{ statuses: name, MUPs: result.length, ...Object.fromEntries(counts), s: seconds }]);
  return seconds;
}

async function rules() {
  const { table, rules: chain } = ruleChain();
  const checked = await timed(() => checkRules(chain, table.attributes));
  const review = new Review(reviewOf(table, chain));
  const { mups } = findMups(table, { threshold: 30, maxLevel: 3 });
  const explained = await timed(() => Array.from(mups.coverages, (_, at) => review.rulesAgainst(patternAt(mups, at))));
  console.log(`40 attributes, 100 chained rules: checked in ${checked.seconds} s`);
  console.log(`the rules against each of ${explained.result.length} MUPs found in ${explained.seconds} s`);
  const planned = await timedPlan('rules', { table, rules: chain }, { threshold: 30, level: 2 });
  const many = findMups(unruledRows(table), { threshold: 18, maxLevel: 4 }).mups;
  const judged = await timeStatuses('100 chained rules', reviewOf(table, chain), many);
  expectThat(Math.max(checked.seconds, explained.seconds, planned.seconds, judged) < 10, 'chained rules take seconds');
}

async function statuses() {
  const { table } = await firstColumns(amenitiesTable(1_000_000, 17), 17);
  const { attributes } = table;
  const { mups } = findMups(table, { threshold: 1000 });
  const someRules = [0, 3, 6, 9].map((at) => ({
    clauses: [at, at + 2, at + 5].map((position) => ({ attribute: attributes[position].name, values: ['1'] })),
  }));
  const decisions = Array.from({ length: 5000 }, (_, at) => ({
    id: String(at),
    conditions: conditionsOf(patternAt(mups, Math.floor((at / 5000) * mups.coverages.length)), attributes).slice(
      at % 4 === 0 ? 2 : 0,
    ),
    verdict: at % 2 === 0 ? 'IMMATERIAL' : 'MATERIAL',
  }));
  await timeStatuses('4 rules, 5,000 decisions', reviewOf(table, someRules, decisions), mups);
}

const CASES = {
  ...Object.fromEntries(hasRealData ? KNOWN_ANSWERS.map((known) => [known.name, () => knownAnswer(known)]) : []),
  amenities: allAmenities,
  limits,
  people,
  wide,
  greedy,
  rules,
  statuses,
};

export async function run(options) {
  if (options.includes('--cpu')) clock = processorClock;
  const chosen = options.filter((option) => option !== '--cpu');
  const names = Object.keys(CASES);
  const unknown = chosen.find((start) => !names.some((name) => name.startsWith(start)));
  if (unknown) throw new Error(`There is no case "${unknown}". Choose from: ${names.join(', ')}.`);
  for (const name of names) {
    if (chosen.length === 0 || chosen.some((start) => name.startsWith(start))) await CASES[name]();
  }
  console.table(lines);
}
