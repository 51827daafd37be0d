import { ANY, type Attribute, MISSING } from '../pattern.js';
import type { Representation } from '../representation/representation.js';
import type { Clause, Rule } from '../statuses/types.js';
import type { WeighedRow } from './pool.js';

/** One table of a population, as patterns over the version's attributes. */
export interface PopulationRows {
  /** The attributes that the table has. */
  readonly positions: readonly number[];
  readonly rows: readonly WeighedRow[];
}

/** The rows of each table that miss no value, and have none beyond those of `attributes`. */
export function populationRowsOf(
  { tables, reviewInput }: Representation,
  attributes: readonly Attribute[],
): PopulationRows[] {
  return tables.map(({ attributes: inRun, table }) => {
    const positions = inRun.map((at) => reviewInput.runAttributes[at]);
    const rows = Array.from(table.counts).flatMap((weight, row) => {
      const combination = attributes.map(() => ANY);
      positions.forEach((position, at) => (combination[position] = table.columns[at][row]));
      const isWhole = positions.every((at) => (attributes[at].values[combination[at]] ?? MISSING) !== MISSING);
      return isWhole && weight > 0 ? { combination, weight } : [];
    });
    return { positions, rows: rows.sort((a, b) => b.weight - a.weight) };
  });
}

/** Rules that forbid exactly the combinations that a table does not have. */
export function rulesOutside(
  { positions, rows }: PopulationRows,
  attributes: readonly Attribute[],
  given: readonly Clause[] = [],
): Rule[] {
  if (positions.length === 0) return [];
  const [first, ...others] = positions;
  const { name: attribute, values } = attributes[first];
  const byCode = values.map((): WeighedRow[] => []);
  for (const row of rows) byCode[row.combination[first]].push(row);
  const absent = values.filter((_, code) => byCode[code].length === 0);
  return [
    ...(absent.length > 0 ? [{ clauses: [...given, { attribute, values: absent }] }] : []),
    ...byCode.flatMap((some, code) =>
      some.length === 0
        ? []
        : rulesOutside({ positions: others, rows: some }, attributes, [
            ...given,
            { attribute, values: [values[code]] },
          ]),
    ),
  ];
}
