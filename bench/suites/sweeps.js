// npm run bench -- sweeps [--only threshold,rows,attributes,levels,paths] [--methods AUTO,NAIVE] [--cap SECONDS] [--write]
import { parseArgs } from 'node:util';
import { ALGORITHMS } from '../../dist/coverage/search/types.js';
import { measure, METHOD_NAMES, secondsOf } from '../search/measure.js';
import { chosenFrom, secondsFrom } from '../search/options.js';
import { countText, tableHead, tableRow, timeText, writeSection } from '../search/page.js';
import { SHAPES } from '../search/shapes.js';
import { amenities, bluenile } from '../search/workloads.js';
import { hasRealData } from '../support/data.js';

const sweep = (values, point) => Object.fromEntries(values.map(point));

const SWEEPS = {
  threshold: {
    ...sweep([1, 10, 100, 1000, 10_000], (threshold) => [
      `13 amenities, τ ${countText(threshold)}`,
      { table: amenities(13), threshold },
    ]),
    ...sweep([12, 1163], (threshold) => [`Blue Nile, τ ${countText(threshold)}`, { table: bluenile, threshold }]),
  },
  rows: sweep([10_000, 100_000, 1_000_000], (rows) => [
    `12 amenities, ${countText(rows)} rows, τ 0.1%`,
    { table: amenities(12, rows), threshold: rows / 1000 },
  ]),
  attributes: sweep([5, 8, 11, 14], (columns) => [
    `${columns} amenities, τ 1,000`,
    { table: amenities(columns), threshold: 1000 },
  ]),
  levels: sweep([15, 25, 35], (columns) => [
    `${columns} amenities, τ 10,000, level 3`,
    { table: amenities(columns), threshold: 10_000, maxLevel: 3 },
  ]),
  paths: SHAPES,
};

const PATH_METHODS = ['dense', 'wide', 'merging', 'sparse'];

const headOf = (methods) => tableHead(['', 'MUPs', "`AUTO`'s path", ...methods.map((method) => METHOD_NAMES[method])]);

async function measureRow(name, point, methods, capSeconds) {
  const results = [];
  for (const method of methods) results.push(await measure(point, method, { capSeconds, repeatSeconds: 0.4 }));
  const finished = results.filter(({ failure }) => !failure);
  const counts = new Set(finished.map(({ mups }) => mups));
  if (counts.size > 1) throw new Error(`The methods disagree on ${name}: ${[...counts].join(', ')} MUPs.`);
  const [mups, path] = finished.length > 0 ? [countText(finished[0].mups), finished[0].path] : ['–', '–'];
  return tableRow([name, mups, path, ...results.map((result) => result.failure ?? timeText(secondsOf(result)))]);
}

export async function run(args) {
  const { values } = parseArgs({
    args,
    options: {
      only: { type: 'string' },
      methods: { type: 'string' },
      cap: { type: 'string', default: '2' },
      write: { type: 'boolean' },
    },
  });
  if (values.write && (values.only || values.methods || !hasRealData)) {
    throw new Error('--write needs LACUNA_REAL_DATA, and every sweep and method. Leave out --only and --methods.');
  }
  const chosenMethods = values.methods && chosenFrom(values.methods, Object.keys(METHOD_NAMES));
  const capSeconds = secondsFrom(values.cap);

  const pageRows = [];
  for (const name of values.only ? chosenFrom(values.only, Object.keys(SWEEPS)) : Object.keys(SWEEPS)) {
    const methods = chosenMethods ?? (name === 'paths' ? PATH_METHODS : ALGORITHMS);
    console.log(`\nSweep of ${name}\n${headOf(methods)}`);
    for (const [label, point] of Object.entries(SWEEPS[name])) {
      const row = await measureRow(label, point, methods, capSeconds);
      console.log(row);
      if (name !== 'paths') pageRows.push(row);
    }
  }
  if (values.write) writeSection('search sweeps', [headOf(ALGORITHMS), ...pageRows].join('\n'));
}
