// npm run bench -- start-up: a small analysis as a whole process, beside a Node that does nothing.
import { execFileSync } from 'node:child_process';
import { MAIN } from '../../test/support/program.js';
import { timeText } from '../search/page.js';
import { hasRealData, peopleTable, realFile } from '../support/data.js';
import { percentile, timed } from '../support/timing.js';

const REPEATS = 11;

export async function run() {
  const [file, attributes] = hasRealData
    ? [realFile('compas.csv'), 'sex,race,marital_status']
    : [peopleTable(7000), 'sex,race,marital'];
  const commands = { 'node -e 0': ['-e', '0'], 'lacuna analyze': [MAIN, 'analyze', file, '-a', attributes] };
  for (const [name, args] of Object.entries(commands)) {
    const times = [];
    while (times.length < REPEATS) times.push((await timed(() => execFileSync(process.execPath, args))).milliseconds);
    console.log(`${name}: ${timeText(percentile(times, 0.5) / 1000)}, the median of ${REPEATS}`);
  }
}
