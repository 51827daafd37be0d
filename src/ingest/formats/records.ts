import Papa from 'papaparse';
import { limitExceeded } from '../../coverage/errors.js';
import { MISSING } from '../../coverage/pattern.js';
import { countLineEnds, type Passage } from '../text/text-file.js';

export interface Dialect {
  readonly delimiter: string;
  /** Whether a run of spaces and tabs is one separator, as in a table aligned for the eye. */
  readonly aligned?: boolean;
  /** Whether the table has one column, so that a line of "" is a row with a missing cell, and no blank line. */
  readonly oneColumn?: boolean;
  /** Whether the cells of that one column list options, with a mark between them that could pass for a separator. */
  readonly listsOptions?: boolean;
}

export interface Records {
  readonly rows: string[][];
  /** The line on which the row at a position starts. */
  readonly lineOf: (row: number) => number;
  /** The position of the first row that has text after a closing quote. */
  readonly malformed?: number;
  /** Whether some record has a quoted line break. */
  readonly spansLines: boolean;
  /** A last record whose quote is still open. */
  readonly rest: Passage;
}

const QUOTED = '"[^"]*(?:""[^"]*)*"?';
const ALIGNMENT = new RegExp(`((?<!\\S)${QUOTED})|(?<![^\\n])[ \\t]+|([ \\t]+)(\\r?\\n)?`, 'g');

/** Takes out padding that the parser would read as cells or as the start of an unquoted cell. */
function withoutPadding(text: string, { delimiter, aligned }: Dialect): string {
  if (aligned) {
    return text.replace(
      ALIGNMENT,
      (_, quoted?: string, gap?: string, end?: string) => quoted ?? end ?? (gap ? ' ' : ''),
    );
  }
  // Looking for the quote alone is much quicker, and most often enough.
  if (delimiter === ' ' || !text.includes('"') || !text.includes(' "')) return text;
  const escaped = delimiter.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return text.replace(new RegExp(`(^|\\n|${escaped}) *(${QUOTED})`, 'g'), '$1$2');
}

function withMissingSpeltOut(text: string): string {
  return text.replace(new RegExp(`(?<![^\\n])${QUOTED}`, 'g'), (quoted) => (quoted === '""' ? `"${MISSING}"` : quoted));
}

function prepared({ text, line }: Passage, dialect: Dialect): string {
  try {
    return withoutPadding(dialect.oneColumn ? withMissingSpeltOut(text) : text, dialect);
  } catch (error) {
    // The engine's stack holds a step for each doubled quote of a cell.
    if (!(error instanceof RangeError)) throw error;
    throw limitExceeded(
      `A cell on or after line ${line} has millions of quotes. Export the table without that column.`,
    );
  }
}

/** Splits whole lines into records. A carriage return that ends a line stays on its last cell, to be trimmed. */
export function parseRecords(passage: Passage, dialect: Dialect): Records {
  const text = prepared(passage, dialect);
  const parser = new Papa.Parser({ delimiter: dialect.delimiter, newline: '\n', fastMode: false });
  const { data: rows, errors, meta } = parser.parse(text, 0, true) as Papa.ParseResult<string[]>;
  const starts = [passage.line];
  if (text.includes('"') && countLineEnds(text) !== rows.length) {
    rows.forEach((cells, row) => starts.push(starts[row] + 1 + countLineEnds(cells.join(''))));
  }
  const lineOf = (row: number): number => starts[row] ?? passage.line + row;
  return {
    rows,
    lineOf,
    spansLines: starts.length > 1,
    malformed: errors[0]?.row,
    rest: { text: text.slice(meta.cursor), line: lineOf(rows.length) },
  };
}
