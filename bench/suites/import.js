// npm run bench -- import [ROWS...]: uploads of the synthetic tables, each to a server of its own.
import assert from 'node:assert/strict';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { startServer } from '../../test/support/server.js';
import { amenitiesTable, peopleTable } from '../support/data.js';
import { peopleLines } from '../support/generators.js';

const COLUMNS = 15;
const PEOPLE = 1_000_000;

/** Only Linux tells another process's peak memory and processor time. */
function usageOf(pid) {
  if (!existsSync(`/proc/${pid}`)) return { peakMebibytes: NaN, cpuSeconds: NaN };
  const [userTicks, systemTicks] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ').slice(11, 13);
  return {
    peakMebibytes: /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1] / 1024,
    cpuSeconds: (Number(userTicks) + Number(systemTicks)) / 100,
  };
}

async function measure(path, rows, attributeCount, options) {
  const server = await startServer();
  try {
    // Starts the import thread, as any server has that is in use.
    await server.upload('first', 'a\nx\n');
    const before = usageOf(server.pid);
    const start = performance.now();
    const { rowCount } = await server.upload('timed', { path }, options);
    const seconds = (performance.now() - start) / 1000;
    const after = usageOf(server.pid);
    const { dataset } = await server.graphql('{ dataset(name: "timed") { version { attributes { name } } } }');
    assert.deepEqual([rowCount, dataset.version.attributes.length], [rows, attributeCount]);
    return {
      'file (MB)': Math.round(statSync(path).size / 1e6),
      'time (s)': Number(seconds.toFixed(2)),
      'server CPU (s)': Number((after.cpuSeconds - before.cpuSeconds).toFixed(2)),
      'peak before (MiB)': Math.round(before.peakMebibytes),
      'peak after (MiB)': Math.round(after.peakMebibytes),
    };
  } finally {
    await server.stop();
  }
}

export async function run(options) {
  const results = {};
  for (const rows of options.length > 0 ? options.map(Number) : [1_000_000, 10_000_000]) {
    results[`${rows.toLocaleString('en-US')} × ${COLUMNS}`] = await measure(
      amenitiesTable(rows, COLUMNS),
      rows,
      COLUMNS,
    );
  }
  const people = peopleTable(PEOPLE);
  const [header] = peopleLines(0);
  const attributes = header.split(',').map((name) => ({ name }));
  results['People, attributes named'] = await measure(people, PEOPLE, attributes.length, { attributes });
  results['People, no options'] = await measure(people, PEOPLE, attributes.length);
  console.log('CSV over HTTP on loopback, from the first byte sent to the version saved.');
  console.table(results);
}
