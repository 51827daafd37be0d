import { tableFromCodes } from '../../dist/coverage/count-table.js';
import { seededRandom } from '../../dist/coverage/random.js';

/**
 * An empty synthetic catalogue of 10 product lines and 20 settings. Two rules for each setting say that it is off
 * exactly in the lines that do not offer it, so that no row can change its line without changing much else.
 */
export function productLines() {
  const random = seededRandom(2019);
  const lines = Array.from({ length: 10 }, (_, at) => `line ${at + 1}`);
  const settings = Array.from({ length: 20 }, (_, at) => ({
    name: `setting ${at + 1}`,
    values: ['off', ...Array.from({ length: 1 + Math.floor(random() * 8) }, (_, code) => `option ${code + 1}`)],
  }));
  const rules = settings.flatMap(({ name }) => {
    const offering = lines.filter((_, at) => at === 0 || random() < 0.2);
    return [false, true].map((negate) => ({
      clauses: [
        { attribute: 'line', values: offering, negate },
        { attribute: name, values: ['off'], negate },
      ],
    }));
  });
  return { table: tableFromCodes([{ name: 'line', values: lines }, ...settings], []), rules };
}
