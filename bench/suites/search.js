// npm run bench -- search [--workloads W1,W3] [--methods AUTO,DEEP_DIVER] [--cap SECONDS] [--write]
import { parseArgs } from 'node:util';
import { ALGORITHMS } from '../../dist/coverage/search/types.js';
import { measure, METHOD_NAMES, secondsOf } from '../search/measure.js';
import { chosenFrom, secondsFrom } from '../search/options.js';
import { countText, tableHead, tableRow, timeText, writeImage, writeSection } from '../search/page.js';
import { plotTimes } from '../search/plot.js';
import { KNOWN_MUPS, WORKLOADS } from '../search/workloads.js';
import { hasRealData } from '../support/data.js';

const ALL_WORKLOADS = Object.keys(WORKLOADS).join();
const ALL_METHODS = [...ALGORITHMS, 'APRIORI', 'NAIVE'].join();

const cellOf = (result) =>
  result.failure ?? `${timeText(secondsOf(result))}, ${countText(result.peakBytes / 2 ** 20)} MiB`;
const timeOrDash = (seconds) => (seconds ? timeText(seconds) : '–');

function autoTable(results) {
  const rows = Object.entries(results).map(([name, { AUTO: auto }]) =>
    tableRow([
      name,
      auto.failure ? '–' : countText(auto.mups),
      auto.path ?? auto.failure,
      ...[auto.first, auto.warm].map(timeOrDash),
    ]),
  );
  return [tableHead(['', 'MUPs', 'Path', 'First', 'Warm']), ...rows].join('\n');
}

function plot(results) {
  const rows = Object.entries(results).map(([name, byMethod]) => ({
    name,
    seconds: ALGORITHMS.map((method) => secondsOf(byMethod[method])),
  }));
  const names = ALGORITHMS.map((method) => METHOD_NAMES[method].replaceAll('`', ''));
  return plotTimes('Time to find every MUP (no mark: past the cap, or refused)', names, rows);
}

export async function run(args) {
  const { values } = parseArgs({
    args,
    options: {
      workloads: { type: 'string', default: ALL_WORKLOADS },
      methods: { type: 'string', default: ALL_METHODS },
      cap: { type: 'string', default: '6' },
      write: { type: 'boolean' },
    },
  });
  if (values.write && (values.workloads !== ALL_WORKLOADS || values.methods !== ALL_METHODS || !hasRealData)) {
    throw new Error(
      '--write needs LACUNA_REAL_DATA, and every workload and method. Leave out --workloads and --methods.',
    );
  }
  const methods = chosenFrom(values.methods, Object.keys(METHOD_NAMES));
  const workloads = chosenFrom(values.workloads, Object.keys(WORKLOADS));
  const capSeconds = secondsFrom(values.cap);

  const results = {};
  const lines = [tableHead(['', ...methods.map((method) => METHOD_NAMES[method])])];
  console.log(lines[0]);
  for (const name of workloads) {
    let expected = KNOWN_MUPS[name];
    results[name] = {};
    for (const method of methods) {
      const repeatSeconds = method.startsWith('AUTO') ? 4 : 1;
      const result = (results[name][method] = await measure(WORKLOADS[name], method, { capSeconds, repeatSeconds }));
      expected ??= result.mups;
      if (!result.failure && result.mups !== expected) {
        throw new Error(`${method} found ${result.mups} MUPs in ${name}, which has ${expected}.`);
      }
    }
    lines.push(tableRow([name, ...Object.values(results[name]).map(cellOf)]));
    console.log(lines.at(-1));
  }
  if (!methods.includes('AUTO')) return;
  console.log(`\n${autoTable(results)}`);
  if (!values.write) return;
  writeSection('search auto', autoTable(results));
  writeSection('search methods', lines.join('\n'));
  writeImage('search.svg', plot(results));
}
