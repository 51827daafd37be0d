import fc from 'fast-check';
import { openRows } from '../../src/ingest/open-rows.js';
import {
  countsOf,
  domainOf,
  expectRefusal,
  lines,
  named,
  preview,
  read,
  readCounts,
  sourceOf,
  warning,
} from './support.js';

const STAYS = lines(
  'mrn,stay,group',
  ...[1, 2, 3, 4, 5].map((stay) => `K7,${stay},Rare`),
  'K8,1,Common',
  'K9,1,Common',
);
const EVENTS = lines(
  'id,event,sex',
  '1,week 1,',
  '1,baseline,M',
  '2,baseline,F',
  '2,week 1,',
  '3,baseline,F',
  '3,week 1,',
);
const people = (...names) => ({ ...named(...names), entityColumn: 'mrn' });

describe('entityColumn', () => {
  test('counts each person once, and keeps no identifier', async () => {
    const result = await read(STAYS, people('group'));
    expect(countsOf(result.data.table)).toEqual({ Common: 2, Rare: 1 });
    expect([result.data.unit, result.lines.counted, result.warnings]).toEqual(['PEOPLE', 7, []]);
    expect(JSON.stringify(await read(STAYS, { entityColumn: 'mrn' }))).not.toContain('K7');
  });

  test('takes the first value that is not missing, and leaves the others out of the domain', async () => {
    const file = lines('mrn,sex', 'a,', 'a,F', 'a,U', 'b,M', 'b,m', 'b,');
    const result = await read(file, people('sex'));
    expect(domainOf(result)).toEqual([
      ['F', 1],
      ['M', 1],
    ]);
    expect(result.warnings).toEqual([warning(/^1 person has rows whose values conflict, in "sex" \(1\)/)]);
  });

  test('counts a row without an identifier as a person, with a warning', async () => {
    const { data, warnings } = await read(lines('mrn,sex', ',F', ',F', '99,M', '99.0,M'), {
      ...people('sex'),
      missingValues: ['99'],
    });
    expect(countsOf(data.table)).toEqual({ F: 2, M: 1 });
    expect(warnings).toEqual([warning(/"mrn" is missing in 2 rows/)]);
  });

  test('agrees with a naive merge of the rows', () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(fc.tuple(fc.nat(400), fc.constantFrom('', 'a', 'b'), fc.constantFrom('', 'c', 'd')), {
          minLength: 1,
          maxLength: 700,
          size: 'max',
        }),
        async (rows) => {
          const merged = new Map();
          for (const [id, ...cells] of rows)
            merged.set(
              id,
              cells.map((cell, at) => merged.get(id)?.[at] || cell),
            );
          const once = await read(lines('mrn,x,y', ...[...merged].map(String)), named('x', 'y'));
          expect((await read(lines('mrn,x,y', ...rows.map(String)), people('x', 'y'))).contentHash).toBe(
            once.contentHash,
          );
        },
      ),
      { numRuns: 25 },
    ));

  test('is neither an attribute, nor given with counts', async () => {
    await expectRefusal(read(STAYS, people('mrn')), /cannot be both "entityColumn" and an attribute/);
    await expectRefusal(
      read(STAYS, { ...people('group'), countColumn: 'stay' }),
      /Set "entityColumn" or "countColumn" to ""/,
    );
  });

  test('is offered where an identifier repeats, and only there', async () => {
    const { suggestion, warnings } = await preview(STAYS);
    expect([suggestion.entityColumn, warnings]).toEqual(['mrn', [warning(/set "entityColumn" to "mrn"/)]]);
    expect((await preview(lines('mrn,site_id', 'a,1', 'b,1', 'c,2'))).suggestion.entityColumn).toBeUndefined();
  });

  test('is advised by an import that names its attributes, too', async () => {
    expect((await read(STAYS, named('group'))).warnings).toEqual([warning(/set "entityColumn" to "mrn"/)]);
    expect((await read(STAYS, { ...named('group'), entityColumn: '' })).warnings).toEqual([]);
    expect((await read(lines('mrn,group', 'K7,a', 'K8,a', ',b', ',b'), named('group'))).warnings).toEqual([]);
  });

  test('is inherited, and an append says that it cannot know who was counted', async () => {
    const { data: previous } = await read(STAYS, people('group'));
    expect(await readCounts(STAYS, {}, { previous })).toEqual({ Common: 2, Rare: 1 });
    const appended = await read(STAYS, { append: true }, { previous });
    expect([appended.data.unit, countsOf(appended.data.table)]).toEqual(['PEOPLE', { Common: 4, Rare: 2 }]);
    expect(appended.warnings).toEqual([warning(/cannot know who was counted before/)]);
  });

  test('is given up only when asked, and outlasts an appended file that has none', async () => {
    const { data: previous } = await read(STAYS, people('group'));
    const bare = lines('group', 'Rare', 'Rare');
    await expectRefusal(read(bare, {}, { previous }), /counts people by "mrn".*set "entityColumn" to ""/);
    const rows = await read(bare, { entityColumn: '' }, { previous });
    expect([rows.data.unit, rows.warnings]).toEqual([
      undefined,
      [warning(/counts rows, and the previous one counted people/)],
    ]);
    const { data } = await read(bare, { entityColumn: '', append: true }, { previous });
    expect(data).toMatchObject({ unit: 'PEOPLE', entityColumn: 'mrn' });
  });
});

describe('where', () => {
  const where = (column, values, negate) => ({ ...named('sex'), where: [{ column, values, negate }] });

  test('keeps some rows, and accounts for the others', async () => {
    const result = await read(EVENTS, where('event', ['Baseline']));
    expect(domainOf(result)).toEqual([
      ['F', 2],
      ['M', 1],
    ]);
    expect(result.lines).toMatchObject({
      read: 7,
      counted: 3,
      skipped: [{ reason: 'header' }, { reason: 'where', count: 3, firstLine: 2 }],
    });
  });

  test('can be negated, name missing cells, and be several', async () => {
    expect(await readCounts(EVENTS, where('sex', ['(missing)'], true))).toEqual({ F: 2, M: 1 });
    const both = [
      { column: 'event', values: ['baseline'] },
      { column: 'id', values: ['1.0', '2'] },
    ];
    expect(await readCounts(EVENTS, { ...named('sex'), where: both })).toEqual({ F: 1, M: 1 });
  });

  test('refuses a column or a value that the file does not have', async () => {
    await expectRefusal(read(EVENTS, where('evnt', ['baseline'])), /no column "evnt". Did you mean "event"/);
    await expectRefusal(
      read(EVENTS, where('event', ['baselin'])),
      /No row has "baselin" in "event". Did you mean "baseline"/,
    );
  });

  test('is inherited with a warning, until it is cleared', async () => {
    const { data: previous } = await read(EVENTS, where('event', ['baseline']));
    const next = await read(EVENTS, {}, { previous });
    expect([next.lines.counted, next.warnings]).toEqual([3, [warning(/only rows where "event" is "baseline"/)]]);
    expect((await read(EVENTS, { where: [] }, { previous })).lines.counted).toBe(6);
  });
});

test("openRows visits the rows that were counted, each with its person's values", async () => {
  const options = { ...named('sex'), entityColumn: 'id', where: [{ column: 'id', values: ['3'], negate: true }] };
  const { result, scan } = await openRows(sourceOf(EVENTS), options);
  const visited = [];
  await scan(({ cells, combination, entity }) =>
    visited.push([cells[1], result.data.table.attributes[0].values[combination[0]], entity]),
  );
  expect(visited).toEqual([
    ['week 1', 'M', 0],
    ['baseline', 'M', 0],
    ['baseline', 'F', 1],
    ['week 1', 'F', 1],
  ]);
});

test('a version far smaller than the last gets a warning, or is refused on request', async () => {
  const { data: previous } = await read(lines('sex', ...Array(40).fill('F')));
  const small = lines('sex', 'F', 'F');
  expect((await read(small, {}, { previous })).warnings).toEqual([
    warning(/counts 2 rows in place of the previous version's 40 rows/),
  ]);
  await expectRefusal(read(small, { minRowCount: 20 }, { previous }), /fewer than "minRowCount"/, 'CONFLICT');
  expect((await read(small, { minRowCount: 20, append: true }, { previous })).warnings).toEqual([]);
});
