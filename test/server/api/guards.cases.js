import { once } from 'node:events';
import WebSocket from 'ws';
import { eventually, importCounts, newKey, overSocket, refusal } from '../../support/actions.js';
import { query } from '../../support/postgres.js';

const DASHBOARD = 'https://dashboard.example';
const times = (count, text) => Array.from({ length: count }, (_, at) => text(at)).join(' ');

export const STRICT = {
  LACUNA_MAX_BODY_BYTES: '2000',
  LACUNA_MAX_REQUESTS_PER_MINUTE: '20',
  LACUNA_MAX_RESULT_ITEMS: '3',
  LACUNA_CORS_ORIGINS: DASHBOARD,
};

const errorOverSocket = (client, operation) =>
  overSocket(client, operation).then(
    ([{ errors }]) => errors[0],
    (errors) => errors[0],
  );

/** `strict` has the settings of `STRICT`. */
export function guardCases(server, strict) {
  beforeAll(() => importCounts(server, 'guarded', 'diagnosis', { rarevalue: 1, b: 1, c: 1, d: 1 }));

  test.each([
    ['DEPTH', `{ dataset(name: "x") { ${times(12, () => 'version { dataset {')} id ${'} }'.repeat(12)} } }`],
    ['DEPTH', '{ dataset(name: "x") { ...loop } } fragment loop on Dataset { version { dataset { ...loop } } }'],
    ['TOKENS', `{ datasets(after: [${times(11_000, () => '1')}]) { totalCount } }`],
    ['ALIASES', `{ ${times(201, (at) => `a${at}: __typename`)} }`],
    [
      'COST',
      'query ($n: Int = 1000) { datasets(first: $n) { nodes { versions(first: $n) { nodes { latestRun { mups { nodes { level } } } } } } } }',
    ],
    ['repeats', `{ viewer { ${times(3000, () => 'id')} } }`],
    ['TOKENS', `{ ...f0 } ${times(40, (at) => `fragment f${at} on Query { ...f${at + 1} ...f${at + 1} }`)}`],
  ])('a query past the %s limit is refused over HTTP and WebSocket alike (%#)', async (limit, operation) => {
    const expected = { message: expect.stringContaining(limit), extensions: { code: 'LIMIT_EXCEEDED' } };
    expect((await server.send(operation)).errors[0]).toMatchObject(expected);
    expect(await errorOverSocket(server, operation)).toMatchObject(expected);
  });

  test('the guards also hold for GET and for variables, and let a wide dashboard query through', async () => {
    const wide =
      'query ($n: Int) { datasets(first: $n) { nodes { versions(first: $n) { nodes { latestRun { mups { nodes { pattern { conditions { value } } decision { id } } } } } } } } }';
    const get = async (n) =>
      (
        await server.request(
          `/graphql?${'x&'.repeat(1000)}${new URLSearchParams({ query: wide, variables: JSON.stringify({ n }) })}`,
        )
      ).json();
    expect((await get(1000)).errors[0].extensions.code).toBe('LIMIT_EXCEEDED');
    expect((await get(50)).data.datasets.nodes).toHaveLength(1);
  });

  test('a body, an answer or a rate past its limit is refused', async () => {
    const client = await newKey(strict, 'hasty', 'VIEWER');
    const large = `{ dataset(name: "${'x'.repeat(2000)}") { id } }`;
    await expect(client.graphql(large)).rejects.toMatchObject(refusal('LIMIT_EXCEEDED', 'LACUNA_MAX_BODY_BYTES'));
    await expect(overSocket(client, large)).rejects.toMatchObject({ code: 1009 });
    await expect(
      client.graphql('{ dataset(name: "guarded") { version { attributes { values { value } } } } }'),
    ).rejects.toMatchObject(refusal('LIMIT_EXCEEDED', 'LACUNA_MAX_RESULT_ITEMS'));

    const answers = await overSocket(client, '{ viewer { name } }', async () => {
      for (let count = 0; count < 20; count++) await client.send('{ __typename }');
    });
    expect(answers[0].data.viewer.name).toBe('hasty');
    const limited = await client.request('/metrics');
    expect([limited.status, Number(limited.headers.get('retry-after')) > 0]).toEqual([429, true]);
    await expect(overSocket(client, '{ __typename }')).rejects.toMatchObject({ code: 1013 });
    expect((await strict.graphql('{ viewer { name } }')).viewer.name).toBe('admin-2');
  });

  test('CORS and WebSocket origins are closed unless configured', async () => {
    const allowed = async ({ url }, origin, forwarded) => {
      const { headers } = await fetch(`${url}/graphql`, {
        method: 'OPTIONS',
        headers: { origin, 'access-control-request-method': 'POST' },
      });
      const socket = new WebSocket(`${url.replace('http', 'ws')}/graphql`, 'graphql-transport-ws', {
        origin,
        headers: forwarded,
      });
      const opened = await once(socket, 'open').then(
        () => true,
        () => false,
      );
      socket.close();
      return [headers.get('access-control-allow-origin'), opened];
    };
    expect(await allowed(server, DASHBOARD)).toEqual([null, false]);
    expect(await allowed(server, server.url)).toEqual([null, true]);
    expect(await allowed(server, DASHBOARD, { 'x-forwarded-host': 'dashboard.example' })).toEqual([null, true]);
    expect(await allowed(strict, DASHBOARD)).toEqual([DASHBOARD, true]);
    expect(await allowed(strict, 'https://other.example')).toEqual([null, false]);
  });

  test('a malformed request gets a coded error', async () => {
    const post = (body) =>
      server.request('/graphql', { method: 'POST', headers: { 'content-type': 'application/json' }, body });
    for (const body of ['{', '{}', '{"query":"{"}', '{"query":"{ nothing }"}', '[{"query":"{ __typename }"}]']) {
      const response = await post(body);
      expect([response.status, (await response.json()).errors[0].extensions.code]).toEqual([400, 'BAD_USER_INPUT']);
    }
    for (const [path, status] of [
      ['/runs/%00/mups.csv', 400],
      ['/runs/%E0/mups.csv', 400],
      ['/nothing', 404],
    ]) {
      expect((await server.request(path)).status).toBe(status);
    }
    await expect(server.graphql('subscription { runUpdated(id: "\\u0000") { id } }')).rejects.toMatchObject(
      refusal('BAD_USER_INPUT', 'NUL'),
    );
    await expect(server.graphql('{ auditEvents(since: "2026-02-30") { totalCount } }')).rejects.toMatchObject(
      refusal('BAD_USER_INPUT', 'DateTime'),
    );
  });

  test('an internal error is masked, and logs and metrics hold no key or data value', async () => {
    await query(server.databaseUrl, "ALTER TABLE oracles ADD CONSTRAINT passing CHECK (author = 'nobody')");
    const operation =
      'mutation { oracleUpdate(input: { dataset: "guarded", rules: [{ clauses: [{ attribute: "diagnosis", values: ["rarevalue"] }] }] }) { oracle { number } } }';
    const masked = {
      message: "Internal error. The server's log has the cause.",
      extensions: { code: 'INTERNAL_SERVER_ERROR' },
    };
    for (const error of [(await server.send(operation)).errors[0], await errorOverSocket(server, operation)]) {
      expect({ message: error.message, extensions: error.extensions }).toEqual(masked);
    }
    await query(server.databaseUrl, 'ALTER TABLE oracles DROP CONSTRAINT passing');
    await eventually(() => server.output.stderr.includes('Internal error'));
    const lines = server.output.stderr
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(lines).toContainEqual(
      expect.objectContaining({
        level: 'error',
        error: expect.objectContaining({ cause: expect.objectContaining({ code: '23514' }) }),
      }),
    );
    const metrics = await server.download('/metrics');
    expect(metrics).toContain('lacuna_errors_total{code="INTERNAL_SERVER_ERROR"} 2');
    expect(metrics).toContain('route="/datasets/:name/versions",status="201"');
    for (const secret of [server.key, 'rarevalue'])
      expect(server.output.stderr + server.output.stdout + metrics).not.toContain(secret);
  });
}
