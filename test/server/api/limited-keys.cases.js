import { randomUUID } from 'node:crypto';
import { getNamedType, isLeafType, isObjectType } from 'graphql';
import { keyedRoutes } from '../../../dist/server/api/routes/index.js';
import {
  cancelRun,
  decide,
  overSocket,
  publish,
  readDataset,
  refusal,
  startEndlessRun,
  startPlan,
} from '../../support/actions.js';
import { query } from '../../support/postgres.js';
import { fillDataset, keyFor, mutate, schema } from '../changes.js';
import { callOf, KINDS, leafOr, objectTypes, pathsFromQuery, referencesIn } from './operations.js';

/** Written out apart from the schema, so that opening one of them has to be done twice. */
const CLOSED = ['apiKeys', 'apiKeyCreate', 'apiKeyRevoke', 'auditCheckpoint', 'auditVerification', 'datasetRename'];

const THEIR_NAMES = ['zebra ward', 'zebra draft', 'zebra pool'];

/** A value that only the pool has. */
const BORROWED = 'okapi';

const paths = pathsFromQuery(({ name }) => !CLOSED.includes(name));

export function limitedKeyCases(server) {
  let limited, mine, theirs, plain;

  beforeAll(async () => {
    [mine, theirs] = await Promise.all([
      fillDataset(server, 'tiger ward', 'tiger'),
      fillDataset(server, 'zebra ward', 'zebra'),
    ]);
    // The admin, who may read both, ties the one dataset to another in each way that there is.
    const rows = ['tiger_value,q', 'other,p', `${BORROWED},p`, `${BORROWED},q`].map((row) => `${row},77\n`);
    const pool = await server.upload('zebra pool', `tiger_column,b,n\n${rows.join('')}`, { countColumn: 'n' });
    theirs.pool = pool.id;
    const population = { dataset: 'tiger ward', source: 'A register', tables: [{ dataset: 'zebra pool' }] };
    await mutate(server, 'populationSet', population);
    const plan = await startPlan(server, { run: mine.run, level: 2, pool: { dataset: 'zebra pool' } });
    expect(plan.status).toBe('SUCCEEDED');
    plain = { ...mine };
    mine.plan = plan.id;
    mine.report = (await publish(server, { run: mine.run, plan: plan.id })).id;
    limited = await keyFor(server, { role: 'ADMIN', datasets: ['tiger draft'] });
  });

  /** Good arguments for a field, all of the key's own dataset. */
  const ownArguments = (field) =>
    Object.fromEntries(
      Object.entries({
        id: mine[/^(run|plan|impact|report)/.exec(field.name)?.[0] ?? 'run'],
        ...{ run: mine.run, before: mine.run, after: mine.run, dataset: 'tiger ward', name: 'tiger ward' },
        ...{ rows: 'tiger_column', columns: 'b', attributes: ['tiger_column'], csv: 'a\nx' },
      }).map(([name, value]) => [name, JSON.stringify(value)]),
    );
  const goodArguments = (field) => ({
    ...ownArguments(field),
    tables: '[{ csv: "b\\np" }]',
    rules: '[{ clauses: [{ attribute: "b", values: ["p"] }] }]',
    decisions: '[{ pattern: [], verdict: MATERIAL, rationale: "x" }]',
  });

  function operationOn(type, selection) {
    const kind = KINDS.find((name) => schema.getRootType(name) === type);
    if (kind) return `${kind} { ${selection} }`;
    return `{ ${paths.get(type.name).reduceRight((inner, field) => `${callOf(field, goodArguments(field))} { ${inner} }`, selection)} }`;
  }

  const tellsOfTheirs = (text) => ['zebra', ...Object.values(theirs)].filter((secret) => text.includes(secret));

  const storedOfTheirs = async () =>
    query(server.databaseUrl, 'SELECT hash FROM audit_events WHERE dataset_name = ANY($1) ORDER BY 1', [THEIR_NAMES]);

  /** Each of their names or ids with one like it that names nothing. A name is a near miss, to invite a suggestion. */
  const probesFor = (byName) =>
    byName
      ? THEIR_NAMES.map((name) => [name, `${name}s`])
      : Object.values(theirs).map((id) => [id, id.replace(/^[^:]+/, randomUUID())]);

  const references = objectTypes.flatMap((type) =>
    Object.values(type.getFields()).flatMap((field) =>
      [...referencesIn(field.args), ...(type.name === 'Query' && field.name === 'dataset' ? [['name']] : [])].map(
        (path) => [`${type.name}.${field.name}(${path.join('.')})`, type, field, path],
      ),
    ),
  );

  test.each(references)('%s answers for their records as for none', async (_, type, field, path) => {
    const before = await storedOfTheirs();
    const answerTo = async (value) => {
      const call = callOf(field, goodArguments(field), { path, value });
      const selection = getNamedType(field.type).getFields?.().totalCount ? 'totalCount' : '__typename';
      const operation = operationOn(type, `${call} ${leafOr(field, selection)}`);
      const answers =
        type.name === 'Subscription' ? await overSocket(limited, operation) : [await limited.send(operation)];
      return answers.map(({ data, errors = [] }) => ({
        data,
        errors: errors.map(({ message, extensions }) => `${extensions.code} ${message.replaceAll(value, 'PROBE')}`),
      }));
    };
    for (const [real, madeUp] of probesFor(/^(name|datasets?)$/.test(path.at(-1)))) {
      const [answer, answerForNone] = await Promise.all([real, madeUp].map(answerTo));
      expect(answer).toEqual(answerForNone);
      // A refusal of some other argument would prove nothing.
      for (const error of answer[0].errors) expect(error).toMatch(/PROBE|^FORBIDDEN|^CONFLICT/);
    }
    expect(await storedOfTheirs()).toEqual(before);
  });

  test('no field that it can reach tells of them, though the same fields tell an admin', async () => {
    // The refusal of one report's document would blank the whole answer. It has its own test.
    const leavesOf = (type) =>
      Object.values(type.getFields()).filter(({ name, type }) => name !== 'document' && isLeafType(getNamedType(type)));
    const select = (fields) =>
      fields.filter(({ name }) => !CLOSED.includes(name)).map((field) => callOf(field, goodArguments(field)));
    const operations = [...paths.keys()].flatMap((name) => {
      const type = schema.getType(name);
      const links = Object.values(type.getFields()).filter(
        (field) => isObjectType(getNamedType(field.type)) && !CLOSED.includes(field.name),
      );
      const selections = links.map(
        (field) => `${select([field])} { __typename ${select(leavesOf(getNamedType(field.type)))} }`,
      );
      return operationOn(type, `__typename ${select(leavesOf(type))} ${selections}`);
    });
    const walk = async (client) => Promise.all(operations.map((text) => client.send(text)));
    const answers = await walk(limited);
    expect(answers.flatMap(({ errors = [] }) => errors.map(({ path, message }) => `${path}: ${message}`))).toEqual([]);
    const seen = JSON.stringify(answers);
    expect(seen).toContain('tiger_value');
    expect(seen).not.toContain(BORROWED);
    expect(tellsOfTheirs(seen)).toEqual([]);
    expect(tellsOfTheirs(JSON.stringify(await walk(server)))).toEqual(
      expect.arrayContaining(['zebra', theirs.dataset, theirs.pool]),
    );
  });

  test('it gets no counts of a pool or a population that is theirs', async () => {
    const operation = `{
      run(id: "${mine.run}") {
        representation { shares(attributes: ["tiger_column"]) { nodes { pattern { text } populationShare } } }
        mups { nodes { populationShare } }
      }
      plan(id: "${mine.plan}") { pool { id } targets { nodes { poolRows } } }
    }`;
    expect(JSON.stringify(await server.graphql(operation))).toMatch(new RegExp(`${BORROWED}.*"poolRows":\\d`));
    expect(JSON.stringify(await limited.graphql(operation))).not.toMatch(new RegExp(`${BORROWED}|:\\d`));
  });

  test('a report that took figures from theirs is withheld, and so is the next, which quotes it', async () => {
    const read = async (client, id, fields = 'withheld headline highlights') =>
      (await client.graphql(`{ report(id: "${id}") { ${fields} } }`)).report;
    const withheld = { withheld: true, headline: null, highlights: [] };
    expect(JSON.stringify(await read(server, mine.report, 'document'))).toContain(BORROWED);
    expect(await read(limited, mine.report)).toEqual(withheld);
    await expect(read(limited, mine.report, 'document')).rejects.toMatchObject(refusal('FORBIDDEN', 'another dataset'));

    // The key's own report leaves out what it would otherwise quote of the last.
    const own = await read(limited, (await publish(limited, { run: mine.run })).id, 'withheld document');
    expect([own.withheld, own.document.content.changes.before.shareInGaps]).toEqual([false, null]);
    expect(JSON.stringify(own)).not.toContain(BORROWED);

    await publish(server, { run: mine.run });
    const setPopulation = (table) =>
      mutate(server, 'populationSet', { dataset: 'tiger ward', source: 'A register', tables: [table] });
    await setPopulation({ csv: 'b\np\nq' });
    expect(await read(limited, (await publish(server, { run: mine.run })).id)).toEqual(withheld);
    expect((await read(limited, (await publish(server, { run: mine.run })).id)).withheld).toBe(false);
  });

  test.each(keyedRoutes.filter(({ path }) => path.includes(':')).map(({ method, path }) => [method, path]))(
    '%s %s answers for their records as for none',
    async (method, path) => {
      const answerTo = async (value) => {
        const body = method === 'post' ? new FormData() : undefined;
        if (path.includes('population')) body.set('options', '{"source": "x", "tables": [{"file": 0}]}');
        body?.set('file', new Blob(['a\nx']));
        const response = await limited.request(path.replace(/:\w+/, encodeURIComponent(value)), { method, body });
        return [response.status, (await response.text()).replaceAll(value, 'PROBE')];
      };
      for (const [real, madeUp] of probesFor(path.includes(':name'))) {
        const answer = await answerTo(real);
        expect(answer).toEqual(await answerTo(madeUp));
        expect(answer).toEqual([expect.any(Number), expect.stringContaining('PROBE')]);
      }
      if (method !== 'get') return;
      const kind = /^\/(\w+)s\//.exec(path)[1];
      if (kind !== 'run') expect(await answerTo(mine[kind])).toEqual([403, expect.stringContaining('another dataset')]);
      const [status, text] = await answerTo(plain[kind]);
      expect([status, tellsOfTheirs(text)]).toEqual([200, []]);
    },
  );

  test('what is about the whole server is closed to it', async () => {
    const fields = KINDS.flatMap((kind) => Object.values(schema.getRootType(kind).getFields()).map((f) => [kind, f]));
    for (const [kind, field] of fields.filter(([, { name }]) => CLOSED.includes(name))) {
      await expect(
        limited.graphql(`${kind} { ${callOf(field)} ${leafOr(field, '__typename')} }`),
      ).rejects.toMatchObject(refusal('FORBIDDEN', 'limited to some'));
    }
    expect((await limited.request('/metrics')).status).toBe(403);
  });

  test("it does not wait for another dataset's job", async () => {
    const { id } = await startEndlessRun(server);
    const signal = AbortSignal.timeout(50_000);
    const waited = await limited.request(`/graphql?query={run(id:"${id}",waitSeconds:60){id}}`, { signal });
    expect(await waited.json()).toEqual({ data: { run: null } });
    expect((await cancelRun(server, id)).status).toBe('CANCELLED');
  });

  test('it works on its own dataset under any name, but not on a new one that takes the name', async () => {
    const { viewer, datasets, auditEvents } = await limited.graphql(
      '{ viewer { datasets { name } } datasets { totalCount } auditEvents(first: 1000) { totalCount nodes { dataset { name } } } }',
    );
    expect([viewer.datasets, datasets.totalCount]).toEqual([[{ name: 'tiger ward' }], 1]);
    expect(auditEvents.nodes).toEqual(new Array(auditEvents.totalCount).fill({ dataset: { name: 'tiger ward' } }));
    await decide(limited, 'tiger draft', { b: 'q' }, 'MATERIAL');
    expect((await limited.upload('tiger ward', 'tiger_column,b,y,n\nother,p,no,1')).number).toBe(3);

    await mutate(limited, 'datasetErase', { dataset: 'tiger ward', reason: 'A test' });
    await server.upload('tiger ward', 'a\nx');
    expect(await readDataset(limited, 'tiger ward', 'id')).toBeNull();
    expect(await limited.graphql('{ viewer { datasets { id } } auditEvents { totalCount } }')).toEqual({
      viewer: { datasets: [] },
      auditEvents: { totalCount: 0 },
    });
  });

  test('its list of datasets must name some, and only those that exist', async () => {
    const limitedTo = (datasets) => keyFor(server, { role: 'VIEWER', datasets });
    await expect(limitedTo([])).rejects.toMatchObject(refusal('BAD_USER_INPUT', 'empty'));
    await expect(limitedTo(['zebra wards'])).rejects.toMatchObject(refusal('NOT_FOUND', '"zebra ward"'));
  });
}
