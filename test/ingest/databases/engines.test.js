import { previewRemotely } from '../../../src/ingest/databases/preview-remotely.js';
import { countDatabase } from '../../../src/library/count-database.js';
import { countBytes } from '../../../src/library/count.js';
import { createDatabase, query } from '../../support/postgres.js';
import { expectRefusal, limited, named, preview, warning } from '../support.js';
import { findProgram, startClickHouse, startMariaDb } from './engines.js';

const ODD = 'it\'s "odd" `?` \\';
const COLUMNS = ['mrn', 'sex', ODD, 'age', 'dose', 'income', 'born', 'pets', 'box___1', 'box___2', 'visit'];
const pick = (row, ...values) => values[row % values.length];

/** Synthetic. A person's rows agree or are missing, but in `visit`. */
const ROWS = Array.from({ length: 240 }, (_, row) => {
  const person = row % 80;
  const unlessFirst = (value) => (row < 30 ? null : value);
  return [
    row % 79 === 0 ? null : `p${person}`,
    unlessFirst(pick(person, 'F', 'F', 'f', 'F ', 'M', 'NA', 'é', 'e', '')),
    pick(person, "O'Neil", 'a\\b', 'x\ty', '); DROP TABLE visits; --'),
    unlessFirst(person === 7 ? 999 : 18 + person),
    pick(person, '0.7', '0.3', '0.69', '1.5', null),
    pick(person, '99999.999999999999999', '100000', '5.5'),
    unlessFirst(pick(person, '1979-12-31', '1980-01-01', '1995-06-30', '1995-07-01', '2001-02-03')),
    pick(row, 'Cat', 'Dog;Cat', null, 'Fish', null, null, null),
    pick(row, 1, 0, 0, 0, 0, 0, 0),
    pick(row, 0, 0, 1),
    pick(Math.floor(row / 80), 'Baseline', 'week 1', 'baseline '),
  ];
});
const quoted = (cell) => (cell === null ? '' : `"${String(cell).replaceAll('"', '""')}"`);
const EXPORT = Buffer.from([COLUMNS, ...ROWS].map((row) => row.map(quoted).join()).join('\n'));

const backslashed = (text, mark) => mark + text.replace(/[\\'`]/g, '\\$&') + mark;
const definitions = (nameOf, types) => COLUMNS.map((name, at) => `${nameOf(name)} ${types[at]}`).join();
const valuesOf = (rows, literal) =>
  rows
    .map(
      (row) =>
        `(${row.map((cell, at) => (cell === null ? 'NULL' : [3, 4, 5, 8, 9].includes(at) ? cell : literal(cell)))})`,
    )
    .join();

const ENGINES = {
  async PostgreSQL() {
    const { url, drop } = await createDatabase();
    const types = ['text', 'char(4)', 'text', 'smallint', 'real', 'numeric', 'date', 'text', 'int', 'int', 'varchar'];
    await query(url, `CREATE TABLE visits (${definitions((name) => `"${name.replaceAll('"', '""')}"`, types)})`);
    await query(url, `INSERT INTO visits VALUES ${valuesOf(ROWS, (cell) => `'${cell.replaceAll("'", "''")}'`)}`);
    await query(url, 'CREATE SEQUENCE tickets');
    return { url, stop: drop, writing: "SELECT nextval('tickets') AS sex" };
  },
  async MySQL() {
    const server = await startMariaDb();
    const types = [
      'text',
      'varchar(4) CHARACTER SET latin1',
      'text',
      'int',
      'float',
      'decimal(30,15)',
      'datetime',
      'text',
      'bit(1)',
      'tinyint',
      'text',
    ];
    await server.run(`CREATE TABLE visits (${definitions((name) => `\`${name.replaceAll('`', '``')}\``, types)}) COLLATE utf8mb4_general_ci;
      INSERT INTO visits VALUES ${valuesOf(ROWS, (cell) => backslashed(cell, "'"))}; CREATE SEQUENCE tickets`);
    return { ...server, writing: 'SELECT nextval(tickets) AS sex' };
  },
  async ClickHouse() {
    const server = await startClickHouse();
    const types = [
      'String',
      'String',
      'String',
      'UInt16',
      'Float32',
      'Decimal(30,15)',
      'Date',
      'String',
      'UInt8',
      'UInt8',
      'String',
    ];
    const columns = definitions(
      (name) => backslashed(name, '`'),
      types.map((type, at) => (at === 5 ? type : `Nullable(${type})`)),
    );
    for (const shard of [0, 1]) {
      await server.run(`CREATE TABLE part (${columns}) ENGINE = Memory`, shard);
      await server.run(
        `INSERT INTO part VALUES ${valuesOf(
          ROWS.filter((_, row) => (row % 7) % 2 === shard),
          (cell) => backslashed(cell, "'"),
        )}`,
        shard,
      );
    }
    await server.run('CREATE TABLE visits AS part ENGINE = Distributed(shards, default, part)');
    return server;
  },
};

const BINNED = [
  { name: 'age', bins: { cuts: [30, 65.5, 99] }, missingValues: ['999', '30'] },
  { name: 'dose', bins: { cuts: [0.3, 0.7] } },
  { name: 'income', bins: { cuts: [100_000] } },
  { name: 'born', bins: { cuts: [1980, '1995-07'] } },
];
const ALL = [{ name: 'sex' }, { name: ODD }, ...BINNED, { name: 'pets', separator: ';' }, { name: 'box' }];

describe.each([
  ['PostgreSQL', undefined],
  ['MySQL', 'mariadbd'],
  ['ClickHouse', 'clickhouse-server'],
])('%s', (engine, program) => {
  const isAbsent = program && !findProgram(program) && !process.env.CI;
  if (isAbsent) process.stderr.write(`Skipping the tests on ${engine}: ${program} is not installed.\n`);

  (isAbsent ? describe.skip : describe)('counts', () => {
    let server;
    beforeAll(async () => (server = await ENGINES[engine]()));
    afterAll(() => server?.stop());
    const count = (options) => countDatabase(server.url, { table: 'visits', ...options });
    const factsOf = ({ attributes, contentHash, unit, lines }) => ({
      attributes,
      contentHash,
      unit,
      counted: lines.counted,
    });

    test.each([
      ['values, bins and options', { attributes: ALL, missingValues: ['na'] }],
      [
        'widths',
        {
          attributes: [
            { name: 'age', bins: { width: 25 } },
            { name: 'dose', bins: { width: 0.1 } },
            { name: 'born', bins: { width: 10 } },
          ],
        },
      ],
      [
        'filters',
        {
          ...named('sex'),
          where: [
            { column: 'visit', values: ['BASELINE'] },
            { column: ODD, values: ["O'Neil"], negate: true },
          ],
        },
      ],
      ['people', { attributes: ALL, entityColumn: 'mrn', missingValues: ['NA'] }],
      ['no attributes', { label: { name: 'visit' } }],
      ['the suggestion', { suggested: true }],
      ['a column of counts', { ...named('visit'), countColumn: 'box___2' }],
    ])('%s as the exported file does', async (_, options) => {
      expect(factsOf(await count(options))).toEqual(factsOf(await countBytes(EXPORT, options)));
    });

    test.each([[{}], [{ where: [{ column: 'visit', values: ['week 1'] }] }], [{ countColumn: 'box___2' }]])(
      'a preview with %j as that of the exported file',
      async (options) => {
        const summaryOf = ({ rowCount, columns, suggestion }) => [
          rowCount,
          columns.map(({ name, distinctValues, personal }) => [name, distinctValues, personal]),
          suggestion,
        ];
        const remote = await previewRemotely(server.url, { table: 'visits', ...options }, limited());
        expect(summaryOf(remote)).toEqual(summaryOf(await preview(EXPORT, options)));
        expect(remote.form).toMatchObject({ format: 'DATABASE', engine });
      },
    );

    test('a later version as the first, and says where and what', async () => {
      const options = {
        attributes: ALL,
        entityColumn: 'mrn',
        where: [{ column: 'visit', values: ['week 1'], negate: true }],
      };
      const previous = await countBytes(EXPORT, options);
      const next = await count({ previous });
      expect(factsOf(next)).toEqual(factsOf(previous));
      expect(next).toMatchObject({
        form: { format: 'DATABASE', engine, table: 'visits' },
        lines: { read: 240, skipped: [{ reason: 'where', count: 80 }] },
      });
    });

    test('with warnings of what the groups hide', async () => {
      const { warnings } = await count({
        attributes: [{ name: 'visit' }, { name: 'age', bins: { cuts: [40] } }],
        entityColumn: 'mrn',
      });
      expect(warnings).toEqual(
        expect.arrayContaining([
          warning(/"age" has 999, far outside its other numbers \(18 to 97\)/),
          warning(/^79 people have.*"visit"/),
          warning(/"mrn" is missing in 4 rows/),
        ]),
      );
    });

    test('a query, but none that writes', async () => {
      const select = (sql) => countDatabase(server.url, { query: sql, ...named('sex') });
      expect((await select('SELECT sex FROM visits WHERE age = 999 -- one person\n;')).rowCount).toBe(2);
      await expectRefusal(
        select('SELECT 1 AS sex) AS a; COMMIT; DROP TABLE visits; SELECT * FROM (SELECT 1'),
        /could not count/,
      );
      if (server.writing) await expectRefusal(select(server.writing), /read.only/i);
      expect((await count(named('sex'))).rowCount).toBe(240);
    });

    test('or says why not, without the password', async () => {
      await expectRefusal(count({ table: 'nothing', ...named('sex') }), /could not count.*nothing/);
      await expectRefusal(count(named('sx')), /Did you mean "sex"/);
      const url = Object.assign(new URL(server.url), { username: 'nobody', password: 'hunter2' });
      await expectRefusal(countDatabase(url.href, { table: 'visits' }), /^(?![^]*hunter2).*could not count/);
    });
  });
});
