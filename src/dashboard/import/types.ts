import type { Account } from '../datasets/file-account.js';
import type { AttributeInput, ImportOptionsInput } from '../generated/schema.js';

export type ReadOptions = Omit<ImportOptionsInput, 'attributes' | 'label' | 'append' | 'suggested' | 'minRowCount'>;

export interface ColumnPreview {
  name: string;
  kind: 'CATEGORY' | 'MEASUREMENT' | 'IDENTIFIER' | 'FREE_TEXT' | 'EMPTY';
  distinctValues: number;
  distinctValuesCapped: boolean;
  missingCells: number;
  /** The commonest values, most rows first. */
  values: { value: string; rowCount: number }[];
  suggestedCuts?: number[];
}

/** The answer of POST /previews. */
export interface Preview extends Account {
  form: Account['form'] & { sheets?: string[] };
  rowCount: number;
  columns: ColumnPreview[];
  suggestedAttributes: AttributeInput[];
}
