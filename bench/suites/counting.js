// npm run bench -- counting [ROWS]: counts the synthetic tables by countFile and by upload, beside DuckDB.
// DuckDB is timed if @duckdb/node-api is installed in the folder that LACUNA_PEERS names.
import assert from 'node:assert/strict';
import { createReadStream } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { countFile } from '../../dist/index.js';
import { startServer } from '../../test/support/server.js';
import { amenitiesTable, peopleTable } from '../support/data.js';

const REPEATS = 7;

async function connectToDuckDb() {
  try {
    const { DuckDBInstance } = createRequire(join(resolve(process.env.LACUNA_PEERS ?? '.'), 'peer.js'))(
      '@duckdb/node-api',
    );
    return await (await DuckDBInstance.create(':memory:')).connect();
  } catch (error) {
    if (error.code !== 'MODULE_NOT_FOUND') throw error;
    console.log('DuckDB is not timed: install @duckdb/node-api in a folder, and set LACUNA_PEERS to that folder.');
    return undefined;
  }
}

/** Of the middle one of a few runs. The processor time is that of this process, on all its threads. */
async function timed(work) {
  const runs = [];
  for (let run = 0; run < REPEATS; run++) {
    const [start, usage] = [performance.now(), process.cpuUsage()];
    await work();
    const { user, system } = process.cpuUsage(usage);
    runs.push({ seconds: (performance.now() - start) / 1000, cpuSeconds: (user + system) / 1e6 });
  }
  return runs.sort((a, b) => a.seconds - b.seconds)[REPEATS >> 1];
}

async function namesIn(path) {
  for await (const line of createInterface(createReadStream(path, { end: 2 ** 12 }))) return line.split(',');
}

async function measure(path, rows, duckDb, server) {
  const names = await namesIn(path);
  const sql = `SELECT *, count(*) FROM read_csv('${path.replaceAll("'", "''")}') GROUP BY ALL`;
  const peer = duckDb && (await timed(() => duckDb.run(sql)));
  const lineOf = ({ seconds, cpuSeconds }) => ({
    'time (s)': Number(seconds.toFixed(2)),
    ...(cpuSeconds && { 'CPU (s)': Number(cpuSeconds.toFixed(2)) }),
    ...(peer && { 'of DuckDB': Number((seconds / peer.seconds).toFixed(2)) }),
  });
  const results = peer ? { DuckDB: lineOf(peer) } : {};
  const hashes = new Set();
  const check = ({ rowCount, contentHash }) => assert.deepEqual([rowCount, hashes.add(contentHash).size], [rows, 1]);
  for (const [way, options] of [
    ['attributes named', { attributes: names.map((name) => ({ name })) }],
    ['no options', {}],
  ]) {
    results[`countFile, ${way}`] = lineOf(await timed(async () => check(await countFile(path, options))));
    // A dataset of its own each time, so that nothing is inherited.
    const { seconds } = await timed(async () =>
      check(await server.upload(`t${crypto.randomUUID()}`, { path }, options)),
    );
    results[`upload, ${way}`] = lineOf({ seconds });
  }
  return results;
}

export async function run([given = 1_000_000]) {
  const rows = Number(given);
  const tables = { people: peopleTable(rows), amenities: amenitiesTable(rows, 15) };
  const duckDb = await connectToDuckDb();
  const server = await startServer();
  try {
    for (const [name, path] of Object.entries(tables)) {
      console.log(
        `${rows.toLocaleString('en-US')} rows of ${name}. An upload also sends the file and saves the version.`,
      );
      console.table(await measure(path, rows, duckDb, server));
    }
  } finally {
    duckDb?.closeSync();
    await server.stop();
  }
}
