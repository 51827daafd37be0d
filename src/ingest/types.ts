import type { CountTable } from '../coverage/count-table.js';

export interface Bins {
  readonly cuts: readonly number[];
  readonly labels?: readonly string[];
}

export interface ValueGroup {
  readonly label: string;
  readonly values: readonly string[];
}

/** How a column becomes an attribute. */
export interface AttributeDefinition {
  readonly name: string;
  /** The file's column, if it is not `name`. */
  readonly column?: string;
  /** Values that belong to the domain even where no row has them. */
  readonly values?: readonly string[];
  readonly bins?: Bins;
  readonly groups?: readonly ValueGroup[];
}

/** How to read one file. What is left out is detected. */
export interface ReadOptions {
  /** The column that says how many rows each line stands for. "" means none, whatever earlier versions had. */
  readonly countColumn?: string;
  /** Whether a row with every cell empty is a row of missing values, and no blank line. */
  readonly countEmptyRows?: boolean;
  readonly columnNames?: readonly string[];
  /** Whether the first row names the columns. With `columnNames`, true replaces that row. */
  readonly header?: boolean;
  readonly delimiter?: string;
  readonly encoding?: string;
  readonly skipLines?: number;
  readonly sheet?: string;
  /** "." or ",", for numbers such as 1,234 that can be read both ways. */
  readonly decimalSeparator?: string;
  readonly missingValues?: readonly string[];
}

export interface ImportOptions extends ReadOptions {
  readonly attributes?: readonly AttributeDefinition[];
  /** What a model would predict. It is kept with the version and is no attribute of interest. */
  readonly label?: AttributeDefinition;
  readonly append?: boolean;
}

/** All that a version keeps of its files. */
export interface VersionData {
  /** One for each attribute of `table`, in its order. */
  readonly definitions: readonly AttributeDefinition[];
  readonly missingValues: readonly string[];
  /** Those that this version and the ones before it were read with, the latest first. */
  readonly countColumns?: readonly string[];
  readonly table: CountTable;
  /** `table` here has the label as one more attribute, the last. */
  readonly label?: { readonly definition: AttributeDefinition; readonly table: CountTable };
}

export type FileFormat = 'DELIMITED' | 'XLSX' | 'PARQUET' | 'JSON' | 'JSON_LINES';

/** What a file turned out to be. */
export interface DetectedForm {
  readonly format: FileFormat;
  readonly gzip: boolean;
  readonly encoding?: string;
  readonly delimiter?: string;
  readonly header: boolean;
  readonly sheet?: string;
  readonly sheets?: readonly string[];
}

export interface SkippedLines {
  readonly reason: string;
  readonly count: number;
  readonly firstLine: number;
}

/** `read` equals `counted` plus all that were skipped. A record with quoted line breaks is one line. */
export interface LineAccount {
  readonly read: number;
  readonly counted: number;
  readonly skipped: readonly SkippedLines[];
}

export interface ImportResult {
  readonly data: VersionData;
  readonly contentHash: string;
  /** The count column that was used, whether given or inherited. */
  readonly countColumn?: string;
  readonly form: DetectedForm;
  readonly lines: LineAccount;
  readonly warnings: readonly string[];
}

export interface ColumnPreview {
  readonly name: string;
  readonly kind: 'CATEGORY' | 'MEASUREMENT' | 'IDENTIFIER' | 'FREE_TEXT' | 'EMPTY';
  readonly distinctValues: number;
  /** Whether counting stopped, so that `distinctValues` is only a floor. */
  readonly distinctValuesCapped: boolean;
  readonly missingCells: number;
  /** The commonest values, most rows first. */
  readonly values: readonly { readonly value: string; readonly rowCount: number }[];
  /** Round cut points, for a column of numbers. */
  readonly suggestedCuts?: readonly number[];
}

export interface Preview {
  readonly form: DetectedForm;
  readonly lines: LineAccount;
  readonly rowCount: number;
  readonly columns: readonly ColumnPreview[];
  readonly suggestedAttributes: readonly AttributeDefinition[];
  readonly warnings: readonly string[];
}

export interface ImportLimits {
  readonly maxUploadBytes: number;
  readonly maxDecompressedBytes: number;
  readonly maxLineBytes: number;
  readonly maxAttributes: number;
  readonly maxValuesPerAttribute: number;
  readonly maxCombinations: number;
}
