import { createContext, use } from 'react';
import type { CountUnit } from '../generated/graphql.js';
import { plural } from '../ui/format.js';

/** The words for what a version counts. */
export interface Unit {
  name: CountUnit;
  one: string;
  many: string;
  /** For a heading. */
  Many: string;
  /** Such as "12 people". */
  of: (value: number) => string;
}

export const UNITS: Record<CountUnit, Unit> = {
  ROWS: { name: 'ROWS', one: 'row', many: 'rows', Many: 'Rows', of: (value) => plural(value, 'row') },
  PEOPLE: {
    name: 'PEOPLE',
    one: 'person',
    many: 'people',
    Many: 'People',
    of: (value) => plural(value, 'person', 'people'),
  },
};

/** The latest version's unit, unless a view that shows another version gives its own. */
export const UnitContext = createContext(UNITS.ROWS);

export const useUnit = (): Unit => use(UnitContext);
