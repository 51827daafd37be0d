// npm run bench -- findings [--only kinds|shortfalls]: what follows a search, on one thread.
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { deserialize } from 'node:v8';
import { gapFigures } from '../../dist/coverage/findings/figures.js';
import { highlightsOf } from '../../dist/coverage/findings/highlights.js';
import { classifyMups } from '../../dist/coverage/findings/kinds.js';
import { orderByPriority } from '../../dist/coverage/findings/priority.js';
import { Representation } from '../../dist/coverage/representation/representation.js';
import { findMups } from '../../dist/coverage/search/find-mups.js';
import { countFile, dataOf } from '../../dist/library/count.js';
import { chosenFrom } from '../search/options.js';
import { countText, tableHead, tableRow, timeText } from '../search/page.js';
import { tableFile, WORKLOADS } from '../search/workloads.js';
import { peopleTable } from '../support/data.js';
import { percentile, timed } from '../support/timing.js';

const LEVEL = 3;
const REPEATS = 3;

const tableOf = async (description) => deserialize(readFileSync(await tableFile(description)));
const cellOf = ({ milliseconds }) => timeText(milliseconds / 1000);

function basisOf(table, threshold, maxLevel) {
  const review = {
    versionAttributes: table.attributes,
    runAttributes: [...table.attributes.keys()],
    rules: [],
    decisions: [],
  };
  return { table, review, threshold, maxLevel };
}

async function kindsRow(name, table, threshold) {
  const search = await timed(() => findMups(table, { threshold }).mups);
  const kinds = await timed(() => classifyMups(table, search.value));
  const gaps = {
    ...basisOf(table, threshold),
    mups: search.value,
    kinds: kinds.value,
    statuses: new Uint8Array(kinds.value.length),
  };
  const page = await timed(() => orderByPriority(gaps, { count: 50 }));
  const highlights = await timed(() => highlightsOf(gaps));
  const figures = await timed(() => gapFigures(gaps));
  return tableRow([name, countText(kinds.value.length), ...[search, kinds, page, highlights, figures].map(cellOf)]);
}

async function kinds() {
  console.log(tableHead(['Table', 'MUPs', 'Search', 'Kinds', 'First page by priority', 'Highlights', 'Every p-value']));
  console.log(await kindsRow("W7's, τ = 30", await tableOf(WORKLOADS.W7.table), 30));
  console.log(await kindsRow("W4's, τ = 1,000", await tableOf(WORKLOADS.W4.table), 1000));
}

async function median(work) {
  const runs = [];
  for (let repeat = 0; repeat < REPEATS; repeat++) runs.push(await timed(work));
  return {
    value: runs[0].value,
    milliseconds: percentile(
      runs.map(({ milliseconds }) => milliseconds),
      0.5,
    ),
  };
}

async function shortfalls() {
  const data = await tableOf({ people: 200_000 });
  const larger = dataOf(await countFile(peopleTable(1_000_000, 1))).table;
  const search = await median(() => findMups(larger, { threshold: 30, maxLevel: LEVEL }));
  console.log(
    `\n200,000 synthetic people against 1,000,000, up to level ${LEVEL}. The target is a ratio of at most 2.`,
  );
  console.log(tableHead(['Population', 'Shortfalls', 'Their search', 'MUP search of the larger, τ = 30', 'Ratio']));
  for (const [name, sampleSize] of [['Exact'], ['A sample', 1_000_000]]) {
    const population = { floor: 0.8, tables: [{ ...larger, sampleSize }] };
    const found = await median(() => new Representation({ ...basisOf(data, 30, LEVEL), population }).shortfalls());
    const ratio = (found.milliseconds / search.milliseconds).toFixed(2);
    console.log(tableRow([name, countText(found.value.length), cellOf(found), cellOf(search), ratio]));
  }
}

const PARTS = { kinds, shortfalls };

export async function run(args) {
  const { values } = parseArgs({ args, options: { only: { type: 'string', default: Object.keys(PARTS).join() } } });
  for (const name of chosenFrom(values.only, Object.keys(PARTS))) await PARTS[name]();
}
