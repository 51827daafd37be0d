import type { CountTable } from '../coverage/count-table.js';

export interface Bins {
  /** For dates, in years: 1970 is 1970-01-01. */
  readonly cuts: readonly number[];
  readonly labels?: readonly string[];
  /** The cuts as days, such as 1970-06-01, where they were given so. */
  readonly dates?: readonly string[];
  /** The cuts are the multiples of this within the data of the first version that had it. */
  readonly width?: number;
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
  /** Texts that mean missing in this attribute alone, beside the import's. */
  readonly missingValues?: readonly string[];
  /** A cell lists several options. Each becomes an attribute named "NAME: OPTION", with the values yes and no. */
  readonly separator?: string;
  /** The option that such an attribute stands for. Without a separator, its column is a checkbox. */
  readonly option?: string;
  /** Whether only some of the options were asked for, so that later versions take no others. */
  readonly closed?: boolean;
}

/** An attribute as an import asks for it. Its bins have `cuts`, `dates` or a `width`. */
export interface AttributeOptions extends Omit<AttributeDefinition, 'bins'> {
  readonly bins?: Partial<Bins>;
}

/** Keeps the rows that have one of `values` in a column or, with `negate`, those that have none of them. */
export interface RowFilter {
  readonly column: string;
  readonly values: readonly string[];
  readonly negate?: boolean;
}

export type DateOrder = 'DMY' | 'MDY';

/** What a version's counts are of. */
export type CountUnit = 'ROWS' | 'PEOPLE';

/** How to read one file. What is left out is detected. */
export interface ReadOptions {
  /** The column that says how many rows each line stands for. "" means none, whatever earlier versions had. */
  readonly countColumn?: string;
  /** Whether a row with every cell empty is a row of missing values, and no blank line. */
  readonly countEmptyRows?: boolean;
  readonly columnNames?: readonly string[];
  /** Whether the first row names the columns. With `columnNames`, true replaces that row. */
  readonly header?: boolean;
  /** How many rows the header takes. */
  readonly headerRows?: number;
  readonly delimiter?: string;
  readonly encoding?: string;
  readonly skipLines?: number;
  readonly sheet?: string;
  /** "." or ",", for numbers such as 1,234 that can be read both ways. */
  readonly decimalSeparator?: string;
  /** For dates such as 03/04/2024, where no cell of the column settles it. */
  readonly dateOrder?: DateOrder;
  readonly missingValues?: readonly string[];
  /** Codes in the count column for a count that is not known. It is taken as 0. */
  readonly countMissingValues?: readonly string[];
  /** What to do with the lines of a count table that are marked as totals. Left out, their sums decide. */
  readonly totals?: 'SKIP' | 'COUNT';
  /** Rows that share this column's value are one person, and count once. "" means none, whatever came before. */
  readonly entityColumn?: string;
  /** Only rows that meet every filter count. */
  readonly where?: readonly RowFilter[];
}

export interface ImportOptions<Attribute extends AttributeOptions = AttributeOptions> extends ReadOptions {
  readonly attributes?: readonly Attribute[];
  /** Takes the preview's `suggestion` in place of `attributes`. */
  readonly suggested?: boolean;
  /** What a model would predict. It is kept with the version and is no attribute of interest. */
  readonly label?: Attribute;
  readonly append?: boolean;
  /** Refuses to make a version that counts fewer than this. */
  readonly minRowCount?: number;
  /** Set by Lacuna's own clients, where the file is what a database gave them. */
  readonly database?: DatabaseOrigin;
}

export const DATABASE_ENGINES = ['PostgreSQL', 'MySQL', 'ClickHouse'] as const;
export type DatabaseEngine = (typeof DATABASE_ENGINES)[number];

export interface DatabaseOrigin {
  readonly engine: DatabaseEngine;
  /** Left out for a query. */
  readonly table?: string;
  /** Given where the engine has counted, and so has applied `where` and `entityColumn` already. */
  readonly counted?: {
    /** The file's column of counts. */
    readonly column: string;
    /** The table's rows, and those of them that met the filters. */
    readonly read: number;
    readonly kept: number;
    readonly unusedColumns: readonly string[];
    readonly warnings: readonly string[];
  };
}

/** Options once they are checked. Bins of a width have no cuts yet. */
export type CheckedOptions = ImportOptions<AttributeDefinition>;

/** All that a version keeps of its files. */
export interface VersionData {
  /** One for each attribute of `table`, in its order. */
  readonly definitions: readonly AttributeDefinition[];
  readonly missingValues: readonly string[];
  /** Those that this version and the ones before it were read with, the latest first. */
  readonly countColumns?: readonly string[];
  /** Rows, where it is left out. */
  readonly unit?: CountUnit;
  readonly entityColumn?: string;
  readonly where?: readonly RowFilter[];
  readonly table: CountTable;
  /** `table` here has the label as one more attribute, the last. */
  readonly label?: { readonly definition: AttributeDefinition; readonly table: CountTable };
}

/** What a version says of how to read the next one, without its counts. */
export interface Inheritance extends Omit<VersionData, 'table' | 'label'> {
  readonly label?: { readonly definition: AttributeDefinition };
}

export type FileFormat =
  | 'DELIMITED'
  | 'XLSX'
  | 'PARQUET'
  | 'JSON'
  | 'JSON_LINES'
  | 'XLS'
  | 'ODS'
  | 'SPSS'
  | 'STATA'
  | 'SAS_TRANSPORT'
  | 'DATABASE';

/** What a file turned out to be. */
export interface DetectedForm {
  readonly format: FileFormat;
  readonly gzip: boolean;
  readonly encoding?: string;
  readonly delimiter?: string;
  readonly header: boolean;
  /** Given where the header takes more than one row. */
  readonly headerRows?: number;
  readonly sheet?: string;
  readonly sheets?: readonly string[];
  /** The file that was read from a zip. */
  readonly zipEntry?: string;
  /** Given where several files were read as one. */
  readonly files?: number;
  /** Of a database. A query has no table. */
  readonly engine?: DatabaseEngine;
  readonly table?: string;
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
  /** The options with which the same file gives the same rows, whatever version came before. */
  readonly options: ReadOptions;
  /** The file's column for each attribute. An appended file's may differ from the definitions'. */
  readonly columns: readonly string[];
  /** The file's columns of which nothing was kept. */
  readonly unusedColumns: readonly string[];
  readonly form: DetectedForm;
  readonly lines: LineAccount;
  readonly warnings: readonly string[];
  /** Clauses that say where release 0.1.0 read this file otherwise. */
  readonly corrections?: readonly string[];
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
  /** The same, for a column of dates. */
  readonly suggestedDates?: readonly string[];
  /** Given where the cells seem to list several options. */
  readonly suggestedSeparator?: string;
  /** Numbers such as 9999 that lie far from the others. */
  readonly missingCodes?: readonly string[];
  /** Given for a column that seems to point to individuals. It is never chosen unasked. */
  readonly personal?: PersonalKind;
}

export type PersonalKind = 'names' | 'addresses' | 'e-mail addresses' | 'phone numbers' | 'identifiers';

/** A question with a column of ticks for each option. An attribute of its name takes them all. */
export interface CheckboxQuestion {
  readonly name: string;
  readonly columns: readonly string[];
}

export interface SuggestedAttribute {
  readonly attribute: AttributeDefinition;
  readonly reason: string;
}

/** A first import that is worth searching. */
export interface Suggestion {
  /** At most six, which describe people where the file has such columns. */
  readonly attributes: readonly SuggestedAttribute[];
  /** The column that a model would likely predict, which is left out. */
  readonly outcome?: string;
  /** Given where the lines seem to be counts. The option `suggested` takes it. */
  readonly countColumn?: string;
  /** An identifier that repeats. It is offered, and never taken unasked. */
  readonly entityColumn?: string;
}

export interface Preview {
  readonly form: DetectedForm;
  readonly lines: LineAccount;
  readonly rowCount: number;
  readonly columns: readonly ColumnPreview[];
  readonly checkboxes: readonly CheckboxQuestion[];
  readonly suggestion: Suggestion;
  /** Every column that could be an attribute. */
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
