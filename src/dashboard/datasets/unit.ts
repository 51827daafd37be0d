import { createContext, use } from 'react';
import { plural } from '../ui/format.js';

/** The words for what a version counts. */
export interface Unit {
  one: string;
  many: string;
  /** For a heading. */
  Many: string;
  /** Such as "12 people". */
  of: (value: number) => string;
}

const unit = (one: string, many: string, Many: string): Unit => ({
  one,
  many,
  Many,
  of: (value) => plural(value, one, many),
});

export const UNITS: Record<'ROWS' | 'PEOPLE', Unit> = {
  ROWS: unit('row', 'rows', 'Rows'),
  PEOPLE: unit('person', 'people', 'People'),
};

/** The latest version's unit, unless a view that shows another version gives its own. */
export const UnitContext = createContext(UNITS.ROWS);

export const useUnit = (): Unit => use(UnitContext);
