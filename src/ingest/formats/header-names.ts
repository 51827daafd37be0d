import { fold } from '../values/spelling.js';
import { IMPORT_ID, isAlike, PLAIN_ANSWER } from './header-rows.js';
import { isBlank, textOf, type Cell, type ColumnFacts, type Row } from './table.js';

/** A column of the table. It is one of the file's, or else the answers to one question, which have a column each. */
export interface NamedColumn {
  readonly name: string;
  readonly facts?: ColumnFacts;
  cellIn(cells: readonly Cell[]): Cell;
}

/** A column of the file. */
interface Headed {
  readonly position: number;
  /** What the first row of the header has over it. */
  readonly top: string;
  /** What the other rows have. */
  readonly lower: readonly string[];
  /** Its first values. */
  readonly values: readonly string[];
}

const SEPARATORS = [';', '|', '\n'];
/** Between a question's row and its answer, where a grid has a column for each pair. */
const GRID_MARK = ' - ';

function single({ position }: Headed, name: string, aliases: readonly string[]): NamedColumn {
  const others = aliases.filter((alias) => alias !== name && !PLAIN_ANSWER.test(alias));
  return { name, facts: others.length > 0 ? { aliases: others } : undefined, cellIn: (cells) => cells[position] };
}

/** Where numbers were exported, a cell has the number of its answer. */
const holdsAnswer = ({ values }: Headed, answer: string, at: number): boolean =>
  values.every((value) => isAlike(value, answer) || value === String(at + 1));

const mostFilled = (columns: readonly Headed[], body: readonly Row[]): number =>
  Math.max(0, ...body.map(({ cells }) => columns.filter(({ position }) => !isBlank(cells[position] ?? '')).length));

/**
 * Joins columns that each hold one answer or nothing. The last may hold free text: that is the answer "Other", unless
 * people wrote it beside their one choice.
 */
function joined(
  name: string,
  columns: readonly Headed[],
  answers: readonly string[],
  body: readonly Row[],
): NamedColumn[] | undefined {
  const last = columns.length - 1;
  const ticked = holdsAnswer(columns[last], answers[last], last) ? columns : columns.slice(0, last);
  if (answers.some((answer) => answer === '' || PLAIN_ANSWER.test(answer))) return undefined;
  if (!ticked.every((column, at) => holdsAnswer(column, answers[at], at))) return undefined;
  const hasGaps = body.some(({ cells }) => ticked.some(({ position }) => isBlank(cells[position] ?? '')));
  const hasText = ticked.some(({ values }, at) => values.includes(answers[at]));
  const mostTicks = mostFilled(ticked, body);
  if (mostTicks === 0 || !(hasText || (hasGaps && ticked.length > 1))) return undefined;
  const isComment = mostTicks === 1 && mostFilled(columns, body) > 1;
  const values = isComment ? answers.slice(0, last) : answers;
  const separator = SEPARATORS.find((mark) => !values.some((value) => value.includes(mark))) ?? '\t';
  const question: NamedColumn = {
    name,
    facts: { values: [...new Set(values)], ...(mostTicks > 1 && { separator }) },
    cellIn: (cells) => values.filter((_, at) => !isBlank(cells[columns[at].position] ?? '')).join(separator),
  };
  return isComment ? [question, single(columns[last], `${name}: ${answers[last]}`, [])] : [question];
}

function runsOf<Item>(items: readonly Item[], continues: (item: Item, run: readonly Item[]) => boolean): Item[][] {
  const runs: Item[][] = [];
  for (const item of items) {
    const run = runs.at(-1);
    if (run && continues(item, run)) run.push(item);
    else runs.push([item]);
  }
  return runs;
}

const subOf = ({ lower }: Headed): string => lower.join(': ');

/** The columns under one name of the first row. */
function spanColumns(span: readonly Headed[], body: readonly Row[]): NamedColumn[] {
  const [{ top, lower }] = span;
  if (span.length === 1) return [single(span[0], top || subOf(span[0]), lower)];
  const whole = joined(top, span, span.map(subOf), body);
  if (whole) return whole;
  const rowOf = (column: Headed): string => subOf(column).slice(0, Math.max(0, subOf(column).indexOf(GRID_MARK)));
  return runsOf(span, (column, [first]) => rowOf(column) !== '' && rowOf(column) === rowOf(first)).flatMap((run) => {
    const row = rowOf(run[0]);
    const answers = run.map((column) => subOf(column).slice(row.length + GRID_MARK.length));
    const gridRow = run.length > 1 && joined(`${top}: ${row}`, run, answers, body);
    if (gridRow) return gridRow;
    return run.map((column) => {
      const sub = subOf(column);
      return single(column, sub === '' || sub === 'Response' ? top : `${top}: ${sub}`, column.lower);
    });
  });
}

/** A column has the name in the first row, and answers to those below too. Under a name that spans, it has both. */
export function columnsUnder(header: readonly Row[], width: number, body: readonly Row[]): NamedColumn[] {
  const textsAt = (rows: readonly Row[], at: number): string[] => rows.map(({ cells }) => textOf(cells[at] ?? ''));
  let above: string[] = [];
  const columns = Array.from({ length: width }, (_, position): Headed => {
    const texts = textsAt(header, position).filter((text) => !IMPORT_ID.test(text));
    // A name in a middle row spans as one in the first does.
    const own = texts.findIndex(Boolean);
    above = texts.map((text, row) => (row > 0 && row < own ? (above[row] ?? '') : text));
    const [top = '', ...lower] = above;
    const values = [...new Set(textsAt(body, position))].filter(Boolean);
    return { position, top, lower: lower.filter((text) => text !== '' && fold(text) !== fold(top)), values };
  });
  const continues = ({ top, lower }: Headed, [first]: readonly Headed[]): boolean =>
    first.top !== '' && lower.length > 0 && (top === '' || top === first.top);
  return runsOf(columns, continues).flatMap((span) => spanColumns(span, body));
}
