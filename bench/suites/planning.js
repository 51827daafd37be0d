// npm run bench -- planning [optima] [wide] [greedy] [rules] [statuses]
import { readFileSync } from 'node:fs';
import { patternAt } from '../../dist/coverage/mup-list.js';
import { conditionsOf, domainSizesOf, findPattern } from '../../dist/coverage/pattern.js';
import { Review } from '../../dist/coverage/statuses/review.js';
import { checkRules } from '../../dist/coverage/statuses/rules.js';
import { MUP_STATUSES } from '../../dist/coverage/statuses/types.js';
import { findMups } from '../../dist/coverage/search/find-mups.js';
import { importTable } from '../../dist/ingest/import-table.js';
import { sourceFromBytes } from '../../dist/ingest/source.js';
import { makePlan } from '../../dist/compute/make-plan.js';
import { attributesOfCase, KNOWN_OPTIMA } from '../planning/known-optima.js';
import { naiveGreedy } from '../planning/naive-greedy.js';
import { ruleChain, unruledRows } from '../planning/rule-chain.js';
import { amenitiesFile, realFile } from '../support/data.js';

async function load(path, settings) {
  const bytes = readFileSync(path);
  return (await importTable(sourceFromBytes(bytes), { attributes: attributesOfCase(settings, bytes) })).data.table;
}

const reviewOf = ({ attributes }, rules = [], decisions = []) => ({
  versionAttributes: attributes,
  runAttributes: [...attributes.keys()],
  rules,
  decisions,
});

async function timed(work) {
  const started = performance.now();
  const result = await work();
  return { result, seconds: Number(((performance.now() - started) / 1000).toFixed(2)) };
}

function expectThat(holds, claim) {
  if (holds) return;
  console.error(`MISSED: ${claim}`);
  process.exitCode = 1;
}

const timedPlan = (table, { rules, threshold, level }, method) =>
  timed(() => makePlan(table, reviewOf(table, rules), { threshold, level, method, timeLimitSeconds: 30 }));

async function bothMethods(name, table, settings) {
  const greedy = await timedPlan(table, settings, 'GREEDY');
  const { result, seconds } = await timedPlan(table, settings, 'FEWEST_ROWS');
  return {
    table: name,
    τ: settings.threshold,
    level: settings.level,
    targets: result.targets.length,
    'greedy rows': greedy.result.totalRows,
    'greedy s': greedy.seconds,
    'fewest rows': result.totalRows,
    bound: result.lowerBound,
    'fewest s': seconds,
  };
}

async function optima() {
  const lines = [];
  for (const known of KNOWN_OPTIMA) {
    const line = await bothMethods(known.name, await load(realFile(known.file), known), known);
    expectThat(
      line['fewest rows'] === known.fewest && line.bound === known.fewest,
      `${known.name}: ${known.fewest} rows`,
    );
    lines.push(line);
  }
  console.table(lines);
}

async function wide() {
  const table = await load(amenitiesFile(1_000_000, 35), { columns: 35 });
  const line = await bothMethods('synthetic amenities, 1,000,000 × 35', table, { threshold: 10_000, level: 3 });
  expectThat(line['fewest s'] <= 60, 'the wide table is planned within 60 s');
  console.table([line]);
}

async function greedy() {
  const lines = [];
  for (const [name, file, columns, threshold, level] of [
    ['Blue Nile', 'bluenile.csv', 7, 116, 2],
    ['AirBnB, 17 columns', 'airbnb-1000.csv', 17, 50, 3],
  ]) {
    const table = await load(realFile(file), { columns });
    const { result, seconds } = await timedPlan(table, { threshold, level }, 'GREEDY');
    const patterns = result.targets.map(({ conditions }) => findPattern(conditions, table.attributes));
    const deficits = result.targets.map(({ deficit }) => deficit);
    const naive = await timed(() => naiveGreedy(domainSizesOf(table.attributes), patterns, deficits));
    const naiveRows = naive.result.reduce((sum, { rows }) => sum + rows, 0);
    const common = { table: name, τ: threshold, level };
    lines.push(
      { ...common, method: 'GREEDY', combinations: result.items.length, rows: result.totalRows, s: seconds },
      { ...common, method: 'naive greedy', combinations: naive.result.length, rows: naiveRows, s: naive.seconds },
    );
  }
  console.table(lines);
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
  const line = await bothMethods('synthetic rule chain', table, { rules: chain, threshold: 30, level: 2 });
  console.table([line]);
  const many = findMups(unruledRows(table), { threshold: 18, maxLevel: 4 }).mups;
  const judged = await timeStatuses('100 chained rules', reviewOf(table, chain), many);
  expectThat(Math.max(checked.seconds, explained.seconds, line['fewest s'], judged) < 10, 'chained rules take seconds');
}

async function statuses() {
  const table = await load(amenitiesFile(1_000_000, 17), { columns: 17 });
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

const PARTS = { optima, wide, greedy, rules, statuses };

export async function run(options) {
  for (const name of options.length > 0 ? options : Object.keys(PARTS)) {
    if (!Object.hasOwn(PARTS, name))
      throw new Error(`There is no part "${name}". Choose from: ${Object.keys(PARTS).join(', ')}.`);
    await PARTS[name]();
  }
}
