import { readRun, startRun } from '../../support/actions.js';
import { compasAttributes, describeWithRealData, realFile } from '../../support/real-data.js';
import { startServer } from '../../support/server.js';

const FIELDS =
  'mupCount coverageGap levels { level mupCount } mups(first: 100) { nodes { pattern { text } coverage deficit valueCount } }';

describeWithRealData('COMPAS through the server', () => {
  test('each algorithm gives the 65 known MUPs, and they outlive a restart and a kill', async () => {
    const first = await startServer({ env: { DATABASE_URL: '' } });
    let server = first;
    try {
      expect(
        await server.upload('compas', { path: realFile('compas.csv') }, { attributes: compasAttributes }),
      ).toMatchObject({ number: 1, rowCount: 6889 });
      const runs = [];
      for (const algorithm of ['AUTO', 'PATTERN_BREAKER', 'PATTERN_COMBINER', 'DEEP_DIVER']) {
        runs.push(await startRun(server, { dataset: 'compas', threshold: 10, algorithm }, FIELDS));
      }
      const expected = { ...runs[0], id: undefined };
      expect(expected.levels).toEqual([
        { level: 2, mupCount: 19 },
        { level: 3, mupCount: 24 },
        { level: 4, mupCount: 22 },
      ]);
      expect(expected.coverageGap).toBeCloseTo(302 / 600, 12);
      expect(expected.mups.nodes).toHaveLength(65);
      expect(expected.mups.nodes).toContainEqual({
        pattern: { text: 'race = Hispanic, marital_status = Widowed' },
        coverage: 2,
        deficit: 8,
        valueCount: '8',
      });

      for (const signal of ['SIGTERM', 'SIGKILL']) {
        expect(await server.kill(signal)).toBe(signal === 'SIGTERM' ? 0 : null);
        server = await startServer({ env: first.env });
        for (const { id } of runs) expect(await readRun(server, id, `status error ${FIELDS}`)).toEqual(expected);
      }
    } finally {
      await server.stop();
      await first.stop();
    }
  });
});
