import type { ReactNode } from 'react';
import type { DomainFragment } from '../generated/graphql.js';
import { plainOptions, Select } from '../ui/fields.js';
import type { HeatCell } from '../ui/heat-map.js';
import { useParams } from '../ui/use-params.js';
import { encodePattern } from './pattern.js';

const READABLE_VALUES = 12;

export interface AttributePair {
  rows: string;
  columns: string;
  /** The fields that choose them. */
  fields: ReactNode;
  /** Where a pair of their values stands, and the link to its panel. */
  placeOf: (row: string, column: string) => Pick<HeatCell, 'row' | 'column' | 'href'>;
}

/** The two attributes of a heat map, kept in the address. It opens on those in `preferred`. */
export function useAttributePair(attributes: readonly DomainFragment[], preferred: string[] = []): AttributePair {
  const params = useParams();
  // Gaps are likeliest between the attributes with the most values, so otherwise it opens on those that still fit.
  const rankOf = ({ name, values: { length } }: DomainFragment): number =>
    preferred.includes(name) ? READABLE_VALUES + length : length <= READABLE_VALUES ? length : -length;
  const names = attributes.toSorted((a, b) => rankOf(b) - rankOf(a)).map(({ name }) => name);
  const pick = (param: string, names: string[]): string =>
    names.find((name) => name === params.text(param)) ?? names[0] ?? '';
  const rows = pick('rows', names);
  const columns = pick(
    'columns',
    names.filter((name) => name !== rows),
  );
  const options = plainOptions(attributes.map(({ name }) => name));
  return {
    rows,
    columns,
    fields: (
      <div className="fields pair">
        <Select
          label="Down the side"
          options={options}
          value={rows}
          onChange={(name) => params.set({ rows: name, columns: name === columns ? rows : columns })}
        />
        <Select
          label="Along the top"
          options={options}
          value={columns}
          onChange={(name) => params.set({ columns: name, rows: name === rows ? columns : rows })}
        />
      </div>
    ),
    placeOf: (row, column) => ({
      row,
      column,
      href: params.href({
        group: encodePattern([
          { attribute: rows, value: row },
          { attribute: columns, value: column },
        ]),
      }),
    }),
  };
}
