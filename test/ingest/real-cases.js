import { compasAttributes } from '../support/real-data.js';

const numbered = (count) => Array.from({ length: count }, (_, at) => `c${at + 1}`);
const columns = (...numbers) => numbers.map((number) => ({ name: `c${number}` }));

/** Public files as they were published, with the known number of MUPs at each threshold. */
export const realCases = [
  { file: 'compas.csv', rows: 6889, options: { attributes: compasAttributes }, mups: { 10: 65 } },
  {
    file: 'adult.data',
    rows: 32_561,
    options: { columnNames: numbered(15), attributes: columns(2, 4, 6, 7, 8, 9, 10, 14, 15) },
    mups: { 1: 59_819 },
  },
  {
    file: 'adult.test',
    rows: 16_281,
    options: { columnNames: numbered(15), attributes: columns(2, 6, 9, 10) },
    mups: { 30: 114 },
  },
  {
    file: 'german.data',
    rows: 1000,
    options: {
      columnNames: numbered(21),
      attributes: [{ name: 'c4', values: ['A47'] }, { name: 'c9', values: ['A95'] }, ...columns(15, 17)],
    },
    mups: { 10: 126 },
  },
  {
    file: 'bank-additional.csv',
    rows: 4119,
    options: { attributes: ['job', 'marital', 'education'].map((name) => ({ name })) },
    mups: { 30: 107 },
  },
  {
    file: 'nursery.data',
    rows: 12_960,
    options: { columnNames: numbered(9), attributes: columns(1, 2, 3, 4, 5, 6, 7, 8) },
    mups: { 1: 0, 2: 12_960, 30: 17_418 },
  },
];
