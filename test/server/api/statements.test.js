import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { importVersion } from '../../../dist/server/datasets/import.js';
import { connect as connectToDatabase } from '../../../dist/server/db/client.js';
import { Scope } from '../../../dist/server/db/scope.js';
import { claim } from '../../../dist/server/jobs/leases.js';
import { succeed } from '../../../dist/server/jobs/lifecycle.js';
import { recordDecisions } from '../../../dist/server/review/decide.js';
import { performRun } from '../../../dist/server/runs/job.js';
import { startRun } from '../../../dist/server/runs/start.js';
import { readDataset, where } from '../../support/actions.js';
import { createDatabase } from '../../support/postgres.js';
import { startServer } from '../../support/server.js';

/** Stands between a server and its Postgres, and counts the Query and Execute messages of the wire protocol. */
async function countingProxy(databaseUrl) {
  const url = new URL(databaseUrl);
  const target = { host: url.hostname, port: url.port };
  const counter = { statements: 0 };
  const proxy = createServer((client) => {
    const postgres = connect(target);
    let unread = Buffer.alloc(0);
    // Only the first message has no type byte.
    let typeBytes = 0;
    client.on('data', (chunk) => {
      unread = Buffer.concat([unread, chunk]);
      while (unread.length >= typeBytes + 4 && unread.length >= typeBytes + unread.readUInt32BE(typeBytes)) {
        const length = typeBytes + unread.readUInt32BE(typeBytes);
        // The pool sets up a new connection whenever it likes.
        if (
          typeBytes &&
          'QE'.includes(unread.toString('latin1', 0, 1)) &&
          !/^(SET|LISTEN)/.test(unread.toString('latin1', 5, length))
        )
          counter.statements++;
        unread = unread.subarray(length);
        typeBytes = 1;
      }
    });
    for (const socket of [client, postgres]) socket.on('error', () => {});
    client.pipe(postgres).pipe(client);
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  url.port = proxy.address().port;
  return Object.assign(counter, { url: url.href, close: () => proxy.close() });
}

/** In this process, which costs far less than a second server, and leaves the first one's cache cold. */
async function fill(db, dataset, versionCount) {
  for (let number = 1; number <= versionCount; number++) {
    const upload = { text: `a,b,n\nx,p,${5 + number}\ny,q,5` };
    await importVersion(new Scope(db), 'admin', { dataset, upload, options: { countColumn: 'n' } });
    const id = await startRun(new Scope(db), 'admin', { dataset, threshold: 3, algorithm: 'AUTO' });
    await succeed(db, await claim(db, false), await performRun(db, id, () => {}));
  }
  const decision = { pattern: where({ a: 'x', b: 'q' }), verdict: 'MATERIAL', rationale: 'An example' };
  await recordDecisions(new Scope(db), 'admin', dataset, [decision]);
}

let database, proxy, reader;
beforeAll(async () => {
  database = await createDatabase();
  proxy = await countingProxy(database.url);
  reader = await startServer({ env: { DATABASE_URL: proxy.url, LACUNA_WORKERS: '0' } });
  const db = connectToDatabase(database.url, 1);
  for (const count of [2, 50]) await fill(db, `has-${count}`, count);
  await db.$disconnect();
});
afterAll(async () => {
  await reader.stop();
  proxy.close();
  await database.drop();
});

const inVersions = (fields) => `versions { nodes { ${fields} } }`;

test.each([
  inVersions('latestRun { levels { level mupCount } mups(level: 2) { nodes { pattern { text } coverage } } }'),
  inVersions(
    'dataset { name } latestRun { version { number } mups(level: 2) { nodes { status decision { author } } } }',
  ),
  inVersions('runs { totalCount } latestRun { mups(level: 2, status: [MATERIAL, UNREVIEWED]) { nodes { coverage } } }'),
  'versions: trend { nodes { version { number } coverageProgress { text } maxCoveredLevel levels { level mupCount } latestRun: run { mups(level: 2) { nodes { coverage } } } } }',
])('%s takes as many statements for 50 versions as for 2', async (fields) => {
  const statements = [];
  for (const count of [2, 50]) {
    const before = proxy.statements;
    const { versions } = await readDataset(reader, `has-${count}`, fields);
    expect(versions.nodes.map(({ latestRun }) => latestRun.mups.nodes.length)).toEqual(new Array(count).fill(2));
    statements.push(proxy.statements - before);
  }
  expect(statements[0]).toBeGreaterThan(3);
  expect(statements[1]).toBe(statements[0]);
});
