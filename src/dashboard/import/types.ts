import type { Account } from '../datasets/file-account.js';
import type { AttributeInput, ImportOptionsInput } from '../generated/schema.js';

/** Those that say how to read a file, whatever is then done with its rows. */
export type ReadOptions = Omit<
  ImportOptionsInput,
  'attributes' | 'label' | 'append' | 'suggested' | 'minRowCount' | 'entityColumn' | 'where'
>;

export interface ColumnPreview {
  name: string;
  kind: 'CATEGORY' | 'MEASUREMENT' | 'IDENTIFIER' | 'FREE_TEXT' | 'EMPTY';
  distinctValues: number;
  distinctValuesCapped: boolean;
  missingCells: number;
  /** The commonest values, most rows first. */
  values: { value: string; rowCount: number }[];
  suggestedCuts?: number[];
  suggestedDates?: string[];
  suggestedSeparator?: string;
  missingCodes?: string[];
  /** Such as "names", for a column that points to individuals. */
  personal?: string;
}

/** What the form offers as one attribute: a column, or a question with a checkbox column for each option. */
export interface Offer extends ColumnPreview {
  checkboxes?: string[];
}

/** The answer of POST /previews. */
export interface Preview extends Account {
  form: Account['form'] & { sheets?: string[] };
  rowCount: number;
  columns: ColumnPreview[];
  checkboxes: { name: string; columns: string[] }[];
  suggestion: {
    attributes: { attribute: AttributeInput; reason: string }[];
    outcome?: string;
    countColumn?: string;
    entityColumn?: string;
  };
  suggestedAttributes: AttributeInput[];
}
