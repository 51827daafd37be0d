// npm run bench -- warehouse [ROWS]: ClickHouse counts a synthetic table over two shards, at a tenth and at full size.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { findProgram, startClickHouse } from '../../test/ingest/databases/engines.js';
import { timed } from '../support/timing.js';

const ROWS = 100_000_000;
const VISITS_EACH = 50;

const ATTRIBUTES = [
  { name: 'sex' },
  { name: 'race' },
  { name: 'region' },
  { name: 'age', bins: { cuts: [18, 25, 45, 65] } },
];
const WORKLOADS = {
  rows: { attributes: ATTRIBUTES },
  'rows, filtered': { attributes: ATTRIBUTES, where: [{ column: 'sex', values: ['F'] }] },
  people: { attributes: ATTRIBUTES, entityColumn: 'person' },
};

/** In a process of its own, so that its peak memory is Lacuna's alone. */
const COUNT = `
  const { countDatabase } = await import(${JSON.stringify(new URL('../../dist/library/count-database.js', import.meta.url))});
  const { rowCount } = await countDatabase(process.argv[1], JSON.parse(process.argv[2]));
  const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
  console.log(JSON.stringify({ rowCount, mebibytes: maxRSS / 1024, cpuSeconds: (userCPUTime + systemCPUTime) / 1e6 }));`;

/** Each person's visits are spread over both shards. */
const visits = (from, to, shard) => `
  INSERT INTO part SELECT
    toUInt32(intDiv(${from} + 2 * number + ${shard}, ${VISITS_EACH})) AS person,
    ['F', 'M'][1 + intHash32(person) % 2],
    ['White', 'White', 'White', 'Black', 'Asian', 'Other'][1 + intHash64(person) % 6],
    concat('region ', toString(cityHash64(person, 1) % 50)),
    toUInt8(cityHash64(person, 2) % 90)
  FROM numbers(${(to - from) / 2})`;

export async function run([size]) {
  if (!findProgram('clickhouse-server')) return console.log('Skipped: clickhouse-server is not installed.');
  const rows = Math.ceil(Number(size ?? ROWS) / (10 * VISITS_EACH)) * 10 * VISITS_EACH;
  const server = await startClickHouse();
  try {
    const columns = 'person UInt32, sex String, race String, region String, age UInt8';
    for (const shard of [0, 1])
      await server.run(`CREATE TABLE part (${columns}) ENGINE = MergeTree ORDER BY person`, shard);
    await server.run('CREATE TABLE visits AS part ENGINE = Distributed(shards, default, part)');
    const results = [];
    for (const [from, to] of [
      [0, rows / 10],
      [rows / 10, rows],
    ]) {
      await Promise.all([0, 1].map((shard) => server.run(visits(from, to, shard), shard)));
      const women = Number(await server.run("SELECT count() FROM visits WHERE sex = 'F'"));
      const expected = { rows: to, 'rows, filtered': women, people: to / VISITS_EACH };
      for (const [counting, options] of Object.entries(WORKLOADS)) {
        const args = ['--input-type=module', '-e', COUNT, server.url, JSON.stringify({ table: 'visits', ...options })];
        const { milliseconds, value } = await timed(() => promisify(execFile)(process.execPath, args));
        const { rowCount, mebibytes, cpuSeconds } = JSON.parse(value.stdout);
        assert.equal(rowCount, expected[counting]);
        results.push({
          'table rows': to,
          counting,
          seconds: Number((milliseconds / 1000).toFixed(1)),
          "Lacuna's CPU seconds": Number(cpuSeconds.toFixed(1)),
          "Lacuna's peak MiB": Math.round(mebibytes),
        });
      }
    }
    console.table(results);
  } finally {
    await server.stop();
  }
}
