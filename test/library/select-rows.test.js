import { readFileSync } from 'node:fs';
import { ADULT_COLUMNS } from '../../bench/planning/known-answers.js';
import { countBytes, countFile, countRows, findMups, planRows, selectRows } from '../../src/index.js';
import { warmProgram } from '../cli/warm-program.js';
import { args, expectRefusal, scratchFiles } from '../support/program.js';
import { describeWithRealData, realFile } from '../support/real-data.js';

const file = scratchFiles();
const { lacuna } = warmProgram();
const bytes = (...lines) => Buffer.from(`${lines.join('\n')}\n`);
const attributes = [{ name: 'age', bins: { cuts: [65] } }, { name: 'sex' }];
const DATA = bytes('age,sex', ...Array(5).fill('30,M'), ...Array(5).fill('30,F'), '70,M');

/** A plan for the four people over 65 that the data lacks, and the pool's chosen rows. */
async function choose(poolFile, { read, ...options } = {}) {
  const counts = await countBytes(DATA, { attributes });
  const pool = await countBytes(poolFile, { previous: counts, ...read });
  const plan = await planRows(await findMups(counts, { threshold: 5 }), { level: 1, pool });
  return selectRows(plan, poolFile, options);
}

describe('selectRows', () => {
  const lines = Array.from({ length: 60 }, (_, at) => `${at};${40 + at};m;-1,5;"=a;b"`);
  const pool = bytes('id;age;sex;score;note', ...lines);

  test('writes lines of the file as they are, in its order, coded as an import codes them', async () => {
    const output = file('chosen.csv');
    expect(await choose(pool, { output })).toMatchObject({ rowCount: 4, seed: 1, warnings: [] });
    const [header, ...chosen] = readFileSync(output, 'utf8').trimEnd().split('\n');
    expect(header).toBe('id;age;sex;score;note');
    expect(chosen).toHaveLength(4);
    expect(chosen).toEqual(lines.slice(25).filter((line) => chosen.includes(line)));
  });

  test('chooses by its seed', async () => {
    const [one, again, other] = await Promise.all(
      [7, 7, 8].map(async (seed) => (await choose(pool, { seed })).toCsv()),
    );
    expect(again).toBe(one);
    expect(other).not.toBe(one);
  });

  test('takes part of a line that stands for many rows, and no total', async () => {
    const counted = bytes('age,sex,n', '70,M,9', '30,M,2', '30,F,4', 'Total,Total,15');
    expect((await choose(counted, { read: { countColumn: 'n' } })).toCsv()).toBe('age,sex,n\n70,M,4\n');
  });

  test('takes all the lines of a person', async () => {
    const visits = ['a', 'b', 'c', 'd', 'e', 'f'].flatMap((person) => [`${person},70,M`, `${person},,M`]);
    const counts = await countRows(
      [...Array(6).keys()].map((id) => ({ id, age: id < 5 ? 30 : 70, sex: 'M' })),
      { attributes, entityColumn: 'id' },
    );
    const people = bytes('id,age,sex', ...visits);
    const plan = await planRows(await findMups(counts, { threshold: 5 }), {
      level: 1,
      pool: await countBytes(people, { previous: counts }),
    });
    expect(plan.sentences[0]).toBe('Choose 4 people from the pool to close 1 gap.');
    const chosen = await selectRows(plan, people);
    expect([chosen.lines.length, new Set(chosen.lines.map(([id]) => id)).size]).toEqual([8, 4]);
  });

  test('passes over rows that a rule forbids on an attribute outside the analysis', async () => {
    const counts = await countBytes(DATA, { attributes });
    const rules = [{ clauses: [{ attribute: 'sex', values: ['F'] }] }];
    const mixed = bytes('age,sex', ...Array(50).fill('70,F'), ...Array(4).fill('70,M'));
    const analysis = await findMups(counts, { threshold: 5, attributes: ['age'], rules });
    const plan = await planRows(analysis, { level: 1, pool: await countBytes(mixed, { previous: counts }) });
    expect((await selectRows(plan, mixed)).lines).toEqual(Array(4).fill(['70', 'M']));
  });

  test('keeps text of another format from becoming a formula', async () => {
    const json = Buffer.from(JSON.stringify(Array(4).fill({ age: 70, sex: 'M', note: '=1+1', score: '-2' })));
    expect((await choose(json)).toCsv()).toContain("70,M,'=1+1,-2\n");
  });

  test('refuses another file that lacks the rows, a plan without a pool, and writing over the pool', async () => {
    const counts = await countBytes(DATA, { attributes });
    const path = file('pool.csv', pool);
    const analysis = await findMups(counts, { threshold: 5 });
    const plan = await planRows(analysis, { level: 1, pool: await countFile(path, { previous: counts }) });
    await expect(selectRows(plan, bytes('age,sex', '70,M'))).rejects.toThrow(
      /takes 4 with age = .*, but the file has 1/,
    );
    expect((await selectRows(plan, bytes('age,sex', ...Array(4).fill('70,M')))).warnings).toHaveLength(1);
    await expect(selectRows(await planRows(analysis, { level: 1 }), path)).rejects.toThrow('not made from a pool');
    await expect(selectRows(plan, path, { output: path })).rejects.toThrow('one of the files that are read');
    const otherBins = await countFile(path, { attributes: attributes.with(0, { name: 'age', bins: { cuts: [50] } }) });
    await expect(planRows(analysis, { level: 1, pool: otherBins })).rejects.toThrow('bins or groups "age" differently');
  });

  test('`lacuna select` gives the same rows, with its account on standard error', async () => {
    const [data, candidates] = [file('data.csv', DATA), file('candidates.csv', pool)];
    const { stdout, stderr } = await lacuna(
      args`select ${candidates} --data ${data} -a age,sex --bins age=65 -t 5 --level 1 --seed 7`,
    );
    expect(stdout).toBe((await choose(pool, { seed: 7 })).toCsv());
    expect(stderr).toMatch(/Choose 4 rows from the pool to close 1 gap\.[^]*Wrote 4 lines, chosen with seed 7\./);
    expectRefusal(await lacuna(args`select ${candidates}`), /Give one of --data/);
    expectRefusal(await lacuna(args`select ${candidates} --data ${data}`), /needs a goal/);
  });
});

describeWithRealData('selecting from Adult', () => {
  test('920 rows of adult.test close 106 gaps of the first 2,000 rows of adult.data', async () => {
    const first = Buffer.from(readFileSync(realFile('adult.data'), 'utf8').split('\n', 2000).join('\n'));
    const named = ['race', 'sex', 'marital_status', 'education'].map((name) => ({ name }));
    const counts = await countBytes(first, { columnNames: ADULT_COLUMNS, attributes: named });
    const pool = await countFile(realFile('adult.test'), { columnNames: ADULT_COLUMNS, previous: counts });
    const plan = await planRows(await findMups(counts, { threshold: 30 }), { level: 2, pool });
    const chosen = await selectRows(plan, realFile('adult.test'));
    expect([chosen.lines.length, chosen.columns]).toEqual([920, ADULT_COLUMNS]);
    const after = await countBytes(Buffer.from(chosen.toCsv()), { previous: counts, append: true });
    expect(plan.targets.filter(({ pattern }) => after.coverage(pattern) >= 30)).toHaveLength(106);
  });
});
