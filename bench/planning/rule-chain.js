import { tableFromCodes } from '../../dist/coverage/count-table.js';
import { seededRandom } from '../../dist/coverage/random.js';

const VALUES = ['on', 'off', 'n/a'];

/**
 * A synthetic survey of 40 questions with 100 rules of the form "if A is not on, then B is n/a". Each question hangs
 * on the one before it and on some earlier ones, so most of what the rules forbid follows only through a chain.
 */
export function ruleChain() {
  const random = seededRandom(2019);
  const attributes = Array.from({ length: 40 }, (_, at) => ({ name: `q${at + 1}`, values: VALUES }));
  const links = new Map(attributes.slice(1).map((_, at) => [`${at},${at + 1}`, [at, at + 1]]));
  while (links.size < 100) {
    const [from, to] = [random(), random()].map((share) => Math.floor(share * 40)).sort((a, b) => a - b);
    if (from < to) links.set(`${from},${to}`, [from, to]);
  }
  const rules = [...links.values()].map(([from, to]) => ({
    clauses: [
      { attribute: attributes[from].name, values: ['on'], negate: true },
      { attribute: attributes[to].name, values: ['n/a'], negate: true },
    ],
  }));
  const rows = Array.from({ length: 500 }, () => {
    const firstOff = Math.floor(random() * 41);
    return attributes.map((_, at) => (at < firstOff ? 0 : at === firstOff ? 1 : 2));
  });
  return { table: tableFromCodes(attributes, rows), rules };
}

/** The same rules on synthetic rows that ignore them, which gives a run with very many MUPs to judge. */
export function unruledRows({ attributes }) {
  const random = seededRandom(2019);
  const rows = Array.from({ length: 2000 }, () => attributes.map(() => Math.floor(random() * VALUES.length)));
  return tableFromCodes(attributes, rows);
}
