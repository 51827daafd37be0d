import { badInput, type LacunaError } from '../../coverage/errors.js';
import { countLineEnds, headOf, type Passage, type TextFile } from '../text/text-file.js';
import { detectDialect } from './dialect.js';
import { tableFromGrid } from './grid.js';
import { PlainRows } from './plain/plain-rows.js';
import { refusePrintedRule } from './printed-table.js';
import { parseRecords, type Dialect } from './records.js';
import type { ReadRequest, Table, VisitRow } from './table.js';

/** Excel's way to name the separator, on a line of its own. */
const SEPARATOR_HINT = /^"?sep=([^"\r\n])"?\1*[ \t]*\r?\n/i;

const QUOTING = 'Close each quoted cell, and double any quote inside one.';

function withoutHint(passage: Passage): Passage {
  const hint = SEPARATOR_HINT.exec(passage.text);
  return hint ? { text: passage.text.slice(hint[0].length), line: passage.line + 1 } : passage;
}

const strayQuote = (line: number): LacunaError =>
  badInput(`Line ${line} has a quote that is not closed, or text after a closing quote. ${QUOTING}`);

/** Whether a record spans lines that would each be a whole row if its quotes were plain text, as in 5" or "Big. */
function hidesRows(cells: readonly string[], delimiter: string): boolean {
  if (!cells.some((cell) => cell.includes('\n') && (cells.length === 1 || cell.includes(delimiter)))) return false;
  const lines = cells
    .join(delimiter)
    .split(/[\r\n]+/)
    .filter(Boolean);
  return lines.length > 1 && lines.every((line) => line.split(delimiter).length === cells.length);
}

/** Resolves to its warnings. */
async function readRecords(
  passages: AsyncIterable<Passage>,
  dialect: Dialect,
  file: TextFile,
  visit: VisitRow,
  sorter: { readonly isInFooter: boolean },
  plainRows?: PlainRows,
): Promise<string[]> {
  let mergedLine: number | undefined;
  let open: Passage = { text: '', line: 0 };
  let retryLength = 0;
  const parseOpen = (): void => {
    const { rows, lineOf, malformed, spansLines, rest } = parseRecords(open, dialect);
    const sound = malformed ?? rows.length;
    for (let row = 0; row < sound; row++) visit(rows[row], lineOf(row));
    if (malformed !== undefined) {
      const line = lineOf(malformed);
      if (!sorter.isInFooter) throw strayQuote(line);
      // Statistics Canada does not double the quotes in its footnotes. If rows follow, such a line is refused as ragged.
      const [note, ...after] = open.text.split('\n').slice(line - open.line);
      visit([note], line);
      open = { text: after.join('\n'), line: line + 1 };
      return parseOpen();
    }
    const merged = spansLines && !mergedLine ? rows.findIndex((cells) => hidesRows(cells, dialect.delimiter)) : -1;
    if (merged >= 0) mergedLine = lineOf(merged);
    file.checkLength(Buffer.byteLength(rest.text), `The record that starts on line ${rest.line}`);
    open = rest;
    // Waiting for an open record to double keeps the work on a long one linear.
    retryLength = 2 * rest.text.length;
  };
  const parse = (passage: Passage): void => {
    open = open.text ? { text: open.text + passage.text, line: open.line } : passage;
    if (open.text.length >= retryLength) parseOpen();
  };
  if (plainRows) await plainRows.read(passages, { parse, isInRecord: () => open.text !== '' });
  else for await (const passage of passages) parse(passage);
  parseOpen();
  if (open.text) throw strayQuote(open.line);
  if (!mergedLine) return [];
  return [
    `A quoted cell that starts on line ${mergedLine} holds lines that look like rows, and they were counted as one. ` +
      'If they are rows, put quotes around each cell that has a quote, and double the quote inside it.',
  ];
}

const FEWEST_RECORDS = 20;
/** A start that is shorter than this is the whole file. */
const SHORTEST_PART = 2 ** 14;

const countRecords = ({ text }: Passage): number => countLineEnds(text.replace(/"[^"]*("|$)/g, ''));

/** A survey's questions can fill many lines and be one record, and only many rows show how its answers are laid out. */
export async function openDelimited(file: TextFile, request: ReadRequest): Promise<Table> {
  const start = await headOf(file.lines());
  if (start.text.length < SHORTEST_PART) return openFrom(start, file, request);
  const table = countRecords(start) < FEWEST_RECORDS ? undefined : openFrom(start, file, request);
  return table && !table.facts ? table : openFrom(await headOf(file.lines(), Infinity), file, request);
}

function openFrom(start: Passage, file: TextFile, request: ReadRequest): Table {
  const hint = SEPARATOR_HINT.exec(start.text)?.[1];
  const head = withoutHint(start);
  refusePrintedRule(head.text);
  const dialect = detectDialect(head, request, request.options.delimiter ?? hint);
  const { delimiter } = dialect;
  const { rows, lineOf, malformed, rest } = parseRecords(head, dialect);
  const sound = rows.slice(0, malformed).map((cells, row) => ({ cells, line: lineOf(row) }));
  if (malformed !== undefined && sound.length < 2) throw strayQuote(lineOf(malformed));
  if (sound.length === 0 && rest.text) throw strayQuote(rest.line);

  const oneColumn = sound.every(({ cells }) => cells.length === 1);
  const { wanted, options } = request;
  const spacesAreGuessed = delimiter === ' ' && wanted.length === 0 && !(options.delimiter ?? options.columnNames);
  const doubts = spacesAreGuessed
    ? ['The lines were split at spaces. If each is one value, set "delimiter" to ",".']
    : [];
  if (dialect.listsOptions) {
    doubts.push(
      'The file was read as one column whose cells list options. If it is a table under a title, set "delimiter".',
    );
  }

  return tableFromGrid(
    {
      head: sound,
      unit: 'Line',
      delimiter,
      quoted: !/^[^"\r\n]/m.test(head.text),
      async read(visit, sorter, onProgress, shortcut) {
        const { ledger } = sorter;
        async function* passages(): AsyncGenerator<Passage> {
          for await (const passage of file.lines(onProgress))
            yield passage.line === start.line ? withoutHint(passage) : passage;
        }
        const exact = { ...dialect, oneColumn };
        const plainRows =
          shortcut && PlainRows.suits(exact, shortcut.sorter.width, start.text.length)
            ? new PlainRows(exact, shortcut.sorter, shortcut.visitor)
            : undefined;
        // Also after a refusal, since the rows before its line may pass a limit first.
        const merges = await readRecords(passages(), exact, file, visit, sorter, plainRows).finally(() =>
          plainRows?.flush(),
        );
        ledger.skip('skipLines', 1, file.linesSkipped);
        if (hint) ledger.skip('separator hint', start.line);
        return {
          form: { format: 'DELIMITED', gzip: false, encoding: file.encoding, delimiter },
          warnings: [...file.warnings, ...doubts, ...merges],
          corrections: dialect.listsOptions ? ['a column whose cells list options is not split into columns'] : [],
        };
      },
    },
    request,
  );
}
