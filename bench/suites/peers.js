// npm run bench -- peers [W7 W9 W10 W11]: the library on tables of people, beside FP-growth where that is installed.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { chosenFrom } from '../search/options.js';
import { countText, tableHead, tableRow, timeText } from '../search/page.js';
import { range } from '../search/synthetic.js';
import { ADULT_POSITIONS, KNOWN_MUPS, WORKLOADS } from '../search/workloads.js';
import { hasRealData, peopleTable, realFile } from '../support/data.js';
import { peopleLines } from '../support/generators.js';
import { percentile } from '../support/timing.js';

const python = { env: { ...process.env, PYTHONPATH: process.env.LACUNA_PEERS ?? process.env.PYTHONPATH } };

function people(rows, positions) {
  const [header] = peopleLines(0);
  return { file: peopleTable(rows), headerRows: 1, positions, names: positions.map((at) => header.split(',')[at]) };
}

function adult() {
  if (!hasRealData) return people(32_561, range(11).slice(2));
  const names = ADULT_POSITIONS.map((at) => `column ${at + 1}`);
  return { file: realFile('adult.data'), headerRows: 0, positions: ADULT_POSITIONS, names };
}

function requestFor(name) {
  const { threshold, maxLevel } = WORKLOADS[name];
  const table = name === 'W7' ? { ...adult(), repeats: 21 } : { ...people(1_000_000, range(12)), repeats: 3 };
  return JSON.stringify({ ...table, threshold, maxLevel });
}

function timeWith(program, script, request, options) {
  const path = fileURLToPath(new URL(`../peers/${script}`, import.meta.url));
  const result = JSON.parse(execFileSync(program, [path, request], options));
  return { ...result, median: percentile(result.seconds, 0.5) };
}

export async function run(chosen) {
  const all = ['W7', 'W9', 'W10', 'W11'];
  const hasPeer = spawnSync('python3', ['-c', 'import fim'], python).status === 0;
  if (!hasPeer) console.log('FP-growth is not installed: python3 finds no module "fim" in LACUNA_PEERS.');
  console.log(tableHead(['', 'MUPs', 'First', 'Median', 'Peak memory', 'FP-growth', 'Ratio', 'File to findings']));
  for (const name of chosen.length > 0 ? chosenFrom(chosen.join(), all) : all) {
    const request = requestFor(name);
    const ours = timeWith(process.execPath, 'library-search.js', request);
    const theirs = hasPeer ? timeWith('python3', 'fpgrowth.py', request, python) : undefined;
    if (hasRealData) assert.equal(ours.mups, KNOWN_MUPS[name]);
    if (theirs) assert.equal(ours.covered, theirs.covered);
    console.log(
      tableRow([
        name,
        countText(ours.mups),
        timeText(ours.seconds[0]),
        timeText(ours.median),
        `${countText(ours.peakBytes / 2 ** 20)} MiB`,
        theirs ? timeText(theirs.median) : '–',
        theirs ? `${(theirs.median / ours.median).toFixed(1)}×` : '–',
        timeText(ours.jobSeconds),
      ]),
    );
  }
}
