import { existsSync } from 'node:fs';
import { resolve } from 'node:path';

const folder = process.env.LACUNA_REAL_DATA;

export const hasRealData = Boolean(folder);
if (hasRealData && !existsSync(folder)) throw new Error(`LACUNA_REAL_DATA names ${folder}, which does not exist.`);

export const realFile = (name) => resolve(folder ?? '', name);

/** `describe` for tests on other people's data, which lives outside the repository and may be absent. */
export function describeWithRealData(name, body) {
  if (hasRealData) return describe(name, body);
  process.stderr.write(`Skipping "${name}": LACUNA_REAL_DATA is not set.\n`);
  return describe.skip(name, body);
}

/** The paper's four COMPAS attributes, as import options. */
export const compasAttributes = [
  { name: 'sex' },
  { name: 'age', bins: { cuts: [21, 41, 61], labels: ['under 21', '21-40', '41-60', 'over 60'] } },
  { name: 'race', groups: [{ label: 'Other', values: ['Asian', 'Native American', 'Other'] }] },
  { name: 'marital_status' },
];

/** The paper's validation oracle for COMPAS. */
export const compasRules = [
  { description: 'Marital status is always known', clauses: [{ attribute: 'marital_status', values: ['Unknown'] }] },
  {
    description: 'The youngest are single',
    clauses: [
      { attribute: 'age', values: ['under 21'] },
      { attribute: 'marital_status', values: ['Single'], negate: true },
    ],
  },
];
