// Plans for public tables whose best answers are known. Tests take those that are not `slow`.
import { readFileSync } from 'node:fs';
import { importTable } from '../../dist/ingest/import-table.js';
import { readPopulationTable } from '../../dist/ingest/population.js';
import { sourceFromBytes } from '../../dist/ingest/source.js';
import { compasAttributes, compasRules, realFile } from '../../test/support/real-data.js';

const named = (names) => names.map((name) => ({ name }));
const read = async (bytes, options, previous) =>
  (await importTable(sourceFromBytes(bytes), options, { previous })).data;

/** The first columns of a CSV file. */
export async function firstColumns(path, count) {
  const bytes = readFileSync(path);
  const header = bytes.subarray(0, bytes.indexOf('\n')).toString().trim();
  return read(bytes, { attributes: named(header.split(',', count)) });
}

const compas = (rules) => async () => ({
  ...(await read(readFileSync(realFile('compas.csv')), { attributes: compasAttributes })),
  rules,
});
const columnsOf = (file, count) => () => firstColumns(realFile(file), count);

export const ADULT_COLUMNS =
  'age,workclass,fnlwgt,education,education_num,marital_status,occupation,relationship,race,sex,gain,loss,hours,country,income'.split(
    ',',
  );

const adult = (rows) => async () => {
  const lines = readFileSync(realFile('adult.data'), 'utf8').split('\n', rows).join('\n');
  const options = { columnNames: ADULT_COLUMNS, attributes: named(['race', 'sex', 'marital_status', 'education']) };
  const data = await read(Buffer.from(lines), options);
  return { ...data, pool: (await read(readFileSync(realFile('adult.test')), options, data)).table };
};

const accord = (rules) => async () => {
  const attributes = named(['Gender', 'Age_Group', 'Race_or_Ethnicity', 'Education']);
  const data = await read(readFileSync(realFile('trials/ACCORD.csv')), {
    attributes,
    countColumn: 'user_n',
    missingValues: ['NA'],
  });
  const source = sourceFromBytes(readFileSync(realFile('trials/nhanes_diabetes.csv')));
  const { table } = await readPopulationTable(source, { weightColumn: 'background_n' }, data);
  return { ...data, rules, population: { floor: 0.8, tables: [table] } };
};
const noneUnder45 = [{ clauses: [{ attribute: 'Age_Group', values: ['18-44'] }] }];

const fewest = (rows) => ({ totalRows: rows, lowerBound: rows });

/** Each has a request and the figures that its plan must have. A pair of figures is the least and the most. */
export const KNOWN_ANSWERS = [
  ['compas-10-2', compas(compasRules), { threshold: 10, level: 2 }, fewest(29)],
  ['compas-30-2', compas(compasRules), { threshold: 30, level: 2 }, fewest(190)],
  ['compas-30-3', compas(compasRules), { threshold: 30, level: 3 }, fewest(1150)],
  ['compas-no-rules', compas([]), { threshold: 10, level: 3 }, fewest(551)],
  ['blue-nile', columnsOf('bluenile.csv', 7), { threshold: 116, level: 2 }, fewest(2175)],
  ['airbnb-13-2', columnsOf('airbnb-1000.csv', 13), { threshold: 50, level: 2 }, fewest(43)],
  ['airbnb-13-3', columnsOf('airbnb-1000.csv', 13), { threshold: 50, level: 3 }, fewest(197), 'slow'],
  ...Object.entries({ 25: 4, 50: 9, 75: 12, 100: 14, 150: 17, 190: 19 }).map(([budget, closed]) => [
    `budget-2-${budget}`,
    compas(compasRules),
    { threshold: 30, level: 2, budget: Number(budget) },
    { targetCount: 19, targetsClosed: closed, targetsClosedBound: closed },
  ]),
  // At 100 and 300 the optimum is not known, only that it lies between these.
  ...Object.entries({ 100: [27, 32], 200: 50, 300: [65, 69], 600: 101 }).map(([budget, closed]) => [
    `budget-3-${budget}`,
    compas(compasRules),
    { threshold: 30, level: 3, budget: Number(budget) },
    { targetCount: 125, targetsClosed: closed },
    'slow',
  ]),
  [
    'rate',
    compas(compasRules),
    { threshold: 35, thresholdRate: 0.005, level: 2 },
    { ...fewest(240), missedThreshold: 36 },
  ],
  [
    'hold-rate',
    compas(compasRules),
    { threshold: 35, thresholdRate: 0.005, level: 2, holdRate: true },
    { ...fewest(250), threshold: 36 },
  ],
  ['pool-2000-2', adult(2000), { threshold: 30, level: 2 }, { ...fewest(920), targetCount: 237, targetsClosed: 106 }],
  ['pool-5000-2', adult(5000), { threshold: 20, level: 2 }, { ...fewest(425), targetsClosed: 66 }],
  ['pool-2000-3', adult(2000), { threshold: 10, level: 3 }, { ...fewest(929), targetsClosed: 324 }],
  ['accord-1', accord([]), { threshold: 30, level: 1, representative: true }, fewest(1806)],
  ['accord-2', accord([]), { threshold: 30, level: 2, representative: true }, { totalRows: [2986, 2991] }],
  ['accord-45-1', accord(noneUnder45), { threshold: 30, level: 1, representative: true }, fewest(732)],
  ['accord-45-2', accord(noneUnder45), { threshold: 30, level: 2, representative: true }, fewest(1749)],
].map(([name, load, request, figures, slow]) => ({ name, load, request, figures, slow: slow !== undefined }));

/** The first arguments of `planRows` and `makePlan`. */
export function argumentsOf({ table, rules = [], decisions = [], pool, population }, request) {
  const review = { versionAttributes: table.attributes, runAttributes: [...table.attributes.keys()], rules, decisions };
  return [table, review, { method: 'FEWEST_ROWS', timeLimitSeconds: 30, pool, population, ...request }];
}

/** In words, the figures that a plan does not have. */
export function missesOf(plan, figures) {
  return Object.entries(figures).flatMap(([name, wanted]) => {
    const [least, most = least] = [wanted].flat();
    const found = plan[name] ?? plan.outcome[name];
    return found >= least && found <= most ? [] : `${name} is ${found}, and not ${[wanted].flat().join(' to ')}`;
  });
}
