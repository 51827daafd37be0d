import { readFileSync } from 'node:fs';
import { tableFromCodes } from '../../../src/coverage/count-table.js';
import { classifyMups } from '../../../src/coverage/findings/kinds.js';
import { runTableOf } from '../../../src/coverage/findings/types.js';
import { findMups } from '../../../src/coverage/search/find-mups.js';
import { Review } from '../../../src/coverage/statuses/review.js';
import { importTable } from '../../../src/ingest/import-table.js';
import { sourceFromBytes } from '../../../src/ingest/source.js';
import { realFile } from '../../support/real-data.js';
import { plainReview } from '../statuses/cases.js';

/** A table from lines of values that each end with a count. Domains are in the order first seen. */
export function tableOfLines(names, lines) {
  const attributes = names.map((name, at) => ({ name, values: [...new Set(lines.map((line) => line[at]))] }));
  const codes = lines.map((line) => attributes.map(({ values }, at) => values.indexOf(line[at])));
  return tableFromCodes(
    attributes,
    codes,
    lines.map((line) => line.at(-1)),
  );
}

export const conditions = (pattern) => Object.entries(pattern).map(([attribute, value]) => ({ attribute, value }));
export const decision = (pattern, verdict) => ({
  id: JSON.stringify(pattern),
  conditions: conditions(pattern),
  verdict,
});

/** A search, with its kinds and statuses. */
export function gapsOf(table, { rules = [], decisions = [], threshold = 30, ...more } = {}) {
  const basis = { table, threshold, review: plainReview(table.attributes, { rules, decisions }), ...more };
  const { mups } = findMups(runTableOf(basis), { threshold, maxLevel: basis.maxLevel });
  return {
    ...basis,
    mups,
    kinds: classifyMups(runTableOf(basis), mups),
    statuses: new Review(basis.review).statusesOf(mups),
  };
}

export const named = (...names) => names.map((name) => ({ name }));

export async function readReal(file, options) {
  return (await importTable(sourceFromBytes(readFileSync(realFile(file))), options)).data.table;
}

const ADULT_COLUMNS =
  'age workclass weight education years marital occupation relationship race sex gain loss hours country income';

export const readAdult = (...more) =>
  readReal('adult.data', {
    columnNames: ADULT_COLUMNS.split(' '),
    attributes: named(
      'workclass',
      'education',
      'marital',
      'occupation',
      'relationship',
      'race',
      'sex',
      'country',
      'income',
      ...more,
    ),
  });
