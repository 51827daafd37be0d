import { warmProgram } from '../../cli/warm-program.js';
import { decide, newKey, publish, readRun, setRules, startPlan, startRun } from '../../support/actions.js';
import { scratchFiles } from '../../support/program.js';
import { compasAttributes, compasRules, describeWithRealData, realFile } from '../../support/real-data.js';
import { startServer } from '../../support/server.js';

describeWithRealData('the whole story on COMPAS', () => {
  let server;
  beforeAll(async () => {
    server = await startServer();
  });
  afterAll(async () => {
    await server.stop();
  });

  const { lacuna } = warmProgram();
  const save = scratchFiles();
  const downloads = ({ id }) =>
    Promise.all(['json', 'html', 'md', 'csv'].map((format) => server.download(`/reports/${id}.${format}`)));

  test('from import to a second report, leaving the first byte for byte', async () => {
    const dataset = 'compas';
    const expert = await newKey(server, 'reviewer', 'EXPERT');
    await server.upload(
      dataset,
      { path: realFile('compas.csv') },
      { attributes: compasAttributes, label: { name: 'has_priors' } },
    );
    const run = await startRun(expert, { dataset, threshold: 10 });
    const oracle = await setRules(expert, dataset, compasRules, 'rules { violatingRows }');
    expect(oracle.rules).toEqual([{ violatingRows: 32 }, { violatingRows: 3 }]);
    expect((await readRun(server, run.id, 'mups(level: 2, status: [INFEASIBLE]) { totalCount }')).mups.totalCount).toBe(
      12,
    );
    const widowed = { race: 'Hispanic', marital_status: 'Widowed' };
    await decide(expert, dataset, widowed, 'MATERIAL');
    await decide(expert, dataset, { sex: 'Female', age: 'over 60', race: 'Other' }, 'IMMATERIAL');

    const plan = await startPlan(expert, { run: run.id, level: 2 }, 'totalRows lowerBound');
    expect(plan).toMatchObject({ totalRows: 29, lowerBound: 29 });
    const frozen =
      'maxCoveredLevel verdict oracle { number } decisions { totalCount } plan { totalRows } levels { statuses { mupCount } } mups(status: [MATERIAL]) { nodes { pattern { text } deficit } }';
    const first = await publish(server, { run: run.id, plan: plan.id, note: 'An example' }, frozen);
    expect(first).toMatchObject({
      number: 1,
      previousHash: null,
      maxCoveredLevel: 1,
      decisions: { totalCount: 2 },
      mups: { nodes: [{ deficit: 8 }] },
    });
    const published = await downloads(first);

    const collected = await server.download(`/plans/${plan.id}/examples.csv`);
    expect((await server.upload(dataset, collected, { append: true, countColumn: 'rows' })).rowCount).toBe(6889 + 29);
    const rerun = await startRun(expert, { dataset }, 'maxCoveredLevel');
    expect(rerun.maxCoveredLevel).toBe(2);
    const progress = await server.graphql(`{ plan(id: "${plan.id}") { fulfilment { share } }
      runComparison(before: "${run.id}", after: "${rerun.id}") { changes(kind: [CLOSED], level: 2) { totalCount } } }`);
    expect(progress).toEqual({ plan: { fulfilment: { share: 1 } }, runComparison: { changes: { totalCount: 7 } } });
    const second = await publish(server, { run: rerun.id }, 'maxCoveredLevel');
    expect(second).toMatchObject({ number: 2, previousHash: first.hash, maxCoveredLevel: 2 });

    await decide(expert, dataset, widowed, 'IMMATERIAL');
    await setRules(expert, dataset, []);
    expect(await downloads(first)).toEqual(published);
    expect(
      (await server.graphql(`{ report(id: "${first.id}") { id number hash previousHash ${frozen} } }`)).report,
    ).toEqual(first);

    const files = [save('1.json', published[0]), save('2.json', (await downloads(second))[0])];
    const original = ['--data', realFile('compas.csv')];
    expect(await lacuna(['verify', files[0], ...original])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('65 MUPs'),
    });
    expect(await lacuna(['verify', files[1], ...original])).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('2 files'),
    });
    expect(await lacuna(['verify', files[1], ...original, '--data', save('collected.csv', collected)])).toMatchObject({
      code: 0,
    });
    expect(
      await lacuna(['audit', 'verify', '--report', files[0], '--report', files[1]], { env: server.env }),
    ).toMatchObject({
      code: 0,
    });
  });
});
