import { isUtf8 } from 'node:buffer';
import { badInput } from '../../coverage/errors.js';
import { asBuffer } from '../text/chunks.js';

/** Every other type is counted by its text. */
export type ColumnType = 'integer' | 'decimal' | 'date' | 'bits' | 'bytes' | 'other';

export interface DatabaseColumn {
  readonly name: string;
  readonly type: ColumnType;
}

/** How an engine writes what the counting needs. Each text is compared by its bytes, whatever the column's collation. */
export interface Dialect {
  name(name: string): string;
  literal(text: string): string;
  /** A value as the engine's own export writes it, and "" for NULL. */
  text(value: string, type: ColumnType): string;
  /** A value that is not NULL, in a form that compares with any number. */
  number(value: string): string;
  trim(text: string): string;
  /** The least or greatest text among the rows that meet a condition, and "" where none does. */
  extreme(which: 'min' | 'max', text: string, condition: string): string;
  /** The different texts among those rows, joined. */
  join(text: string, condition: string, separator: string): string;
}

/** A session that only reads. */
export interface Connection {
  readonly dialect: Dialect;
  /** `source` is a table's quoted name, or a query in brackets. */
  columnsOf(source: string): Promise<DatabaseColumn[]>;
  /** Gives each row as it arrives. */
  query(sql: string, visit: (row: string[]) => void): Promise<void>;
  close(): Promise<void>;
}

export const extremeByCase: Dialect['extreme'] = (which, text, condition) =>
  `coalesce(${which}(CASE WHEN ${condition} THEN ${text} END), '')`;

export function decode(bytes: Uint8Array): string {
  if (isUtf8(bytes)) return asBuffer(bytes).toString();
  throw badInput('A column holds bytes that are not UTF-8. Convert it to text in a query, such as with hex().');
}
