import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { decide, importCounts, readDataset, startRun } from '../../support/actions.js';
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

let writer, proxy, reader;
beforeAll(async () => {
  writer = await startServer();
  for (const count of [2, 50]) {
    for (let number = 1; number <= count; number++) {
      await importCounts(writer, `has-${count}`, 'a,b', { 'x,p': 5 + number, 'y,q': 5 });
      await startRun(writer, { dataset: `has-${count}`, threshold: 3 });
    }
    await decide(writer, `has-${count}`, { a: 'x', b: 'q' }, 'MATERIAL');
  }
  proxy = await countingProxy(writer.databaseUrl);
  reader = await startServer({ env: { ...writer.env, DATABASE_URL: proxy.url, LACUNA_WORKERS: '0' } });
});
afterAll(async () => {
  await reader.stop();
  proxy.close();
  await writer.stop();
});

test.each([
  'latestRun { levels { level mupCount } mups(level: 2) { nodes { pattern { text } coverage } } }',
  'dataset { name } latestRun { version { number } mups(level: 2) { nodes { status decision { author } } } }',
  'runs { totalCount } latestRun { mups(level: 2, status: [MATERIAL, UNREVIEWED]) { nodes { coverage } } }',
])('versions { %s } takes as many statements for 50 versions as for 2', async (fields) => {
  const statements = [];
  for (const count of [2, 50]) {
    const before = proxy.statements;
    const { versions } = await readDataset(reader, `has-${count}`, `versions { nodes { ${fields} } }`);
    expect(versions.nodes.map(({ latestRun }) => latestRun.mups.nodes.length)).toEqual(new Array(count).fill(2));
    statements.push(proxy.statements - before);
  }
  expect(statements[0]).toBeGreaterThan(3);
  expect(statements[1]).toBe(statements[0]);
});
