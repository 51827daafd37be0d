import { badInput } from '../../coverage/errors.js';
import { parseAnyNumber } from '../values/numbers.js';
import { fold, likenessOf, looksMissing } from '../values/spelling.js';
import { listOf, quote } from '../wording.js';
import { extentOf, filledOf, textOf, type Row } from './table.js';

/** One column, as far as the start of the file shows it. */
interface Column {
  readonly name: string;
  /** The cell in question, directly under the name. */
  readonly second: string;
  /** The cells under that, without the empty ones. */
  readonly values: readonly string[];
  readonly isAlwaysFilled: boolean;
}

/** Qualtrics' third row, which is the same in every language. */
export const IMPORT_ID = /^\{\s*["']ImportId["']\s*:/;
/** What SurveyMonkey writes under a question that has one column. */
export const PLAIN_ANSWER = /^(Open-Ended )?Response$/;

const NO_ANSWER =
  /\b(unk|unknown|undisclosed|unspecified|missing|refused|declined|withheld|suppressed|redacted|pending|tbd|not|no|none|other|total|all|under|over|less|more|don.t)\b/i;
const FEWEST_ROWS = 3;

export const isAlike = (a: string, b: string): boolean => a === b || likenessOf(a) === likenessOf(b);
const isQuantity = (text: string): boolean => !Number.isNaN(parseAnyNumber(text)) || /^\d+[-/.:]\d+[-/.:]\d/.test(text);
const isQuestion = (text: string): boolean => /[?？؟]$/.test(text) && /\p{L}/u.test(text);
const isPhrase = (text: string): boolean => /\p{L}{2}.* .*\p{L}{2}|\p{Lo}{2}/u.test(text);
const lettersOf = (text: string): string => fold(text).replace(/[^\p{L}\p{N}]/gu, '');

/** Whether a cell could be an answer that stands in for a number, as "unknown" or "5 years" does. */
function mayBeAnswer(text: string): boolean {
  if (isQuestion(text) || text.split(' ').length > 4) return false;
  return looksMissing(text) || NO_ANSWER.test(text) || /^\P{L}*\d/u.test(text) || !/\p{L}/u.test(text);
}

const recurs = ({ second, values }: Column): boolean => values.includes(second);
const isTicked = ({ second, values }: Column): boolean => values.every((value) => isAlike(value, second));
const headsQuantities = ({ second, values }: Column): boolean =>
  second !== '' && !mayBeAnswer(second) && values.length > 0 && values.every(isQuantity);

/** Whether the cell says what its column is about, in a way that the values below it do not. */
function describes({ name, second, values }: Column): boolean {
  const echoes = (text: string): boolean =>
    lettersOf(text) === lettersOf(name) || fold(text).startsWith(`${fold(name)} `);
  const tests = name === '' ? [isQuestion] : [isQuestion, echoes];
  return !mayBeAnswer(second) && values.length > 0 && tests.some((test) => test(second) && !values.some(test));
}

function columnsOf([names, second, ...below]: readonly Row[]): Column[] {
  return Array.from({ length: Math.max(extentOf(names.cells), extentOf(second.cells)) }, (_, at) => {
    const values = below.map(({ cells }) => textOf(cells[at] ?? '')).filter(Boolean);
    const [name, cell] = [names, second].map(({ cells }) => textOf(cells[at] ?? ''));
    return { name, second: cell, values, isAlwaysFilled: values.length > 0 && values.length === below.length };
  });
}

/** A column such as the respondent's number: every row of data has it, and the row in question has only its name. */
const isAnchor = ({ name, second, isAlwaysFilled, values }: Column): boolean =>
  name !== '' && isAlwaysFilled && (second === '' || (second === name && !values.includes(name)));

function isSurveyMonkey(columns: readonly Column[]): boolean {
  const marked = columns.filter(({ second }) => PLAIN_ANSWER.test(second));
  const answers = marked.filter((column) => !recurs(column));
  if (answers.length <= marked.length / 2) return hasOneWordForAnswers(columns);
  const isRepeated = answers.length > (answers[0].values.length > FEWEST_ROWS ? 1 : 2);
  const isSpan = ({ name, second }: Column, at: number): boolean => at > 0 && name === '' && second !== '';
  return (
    isRepeated || columns.some(isAnchor) || columns.some(isSpan) || answers.some(({ second }) => second !== 'Response')
  );
}

/** The same layout in another language: no respondent, and one word under several questions that nobody answered. */
function hasOneWordForAnswers([first, ...others]: readonly Column[]): boolean {
  const named = others.filter(({ name, second }) => name !== '' && second !== '');
  const words = named.filter((column) => !mayBeAnswer(column.second) && !recurs(column)).map(({ second }) => second);
  const isRespondent =
    isAnchor(first) && first.values.length > FEWEST_ROWS && new Set(first.values).size === first.values.length;
  const areAllNames = named.every(
    (column) => !recurs(column) || column.values.every((value) => value === column.second),
  );
  return isRespondent && areAllNames && new Set(words).size < words.length;
}

/** Whether each answer has a column, which holds that answer or nothing, and only the first of those has a name. */
function hasAnswerColumns(columns: readonly Column[]): boolean {
  const answers = columns.filter((column) => column.values.length > 0 && !column.isAlwaysFilled && isTicked(column));
  return answers.length > 1 && answers.some(({ name }) => name === '') && columns.some(isAnchor);
}

/** Whether names stretch over several columns, each of which has a name of its own in the second row. */
function hasSpans(columns: readonly Column[]): boolean {
  const first = columns.findIndex(({ name }) => name !== '');
  const continues = (at: number): boolean =>
    at > first &&
    at < columns.length &&
    columns[at].second !== '' &&
    ['', columns[at - 1].name].includes(columns[at].name);
  const spanned = columns.filter((_, at) => continues(at) || continues(at + 1));
  const others = columns.filter((_, at) => !continues(at) && !continues(at + 1));
  if (spanned.length === 0 || others.some(recurs) || spanned.some(({ second }) => second === '')) return false;
  if (spanned.some((column) => recurs(column) && !isTicked(column))) return false;
  // In a row of data, the first of the columns would hold one more value like those below it.
  const isOwnName = (column: Column): boolean => isTicked(column) || headsQuantities(column);
  const areNamed = spanned.every(isOwnName) && spanned.filter(({ values }) => values.length > 0).length > 1;
  const isChoice = spanned.some(({ isAlwaysFilled }) => !isAlwaysFilled) || spanned.every(headsQuantities);
  return (
    (areNamed && isChoice) ||
    (columns.some(isAnchor) && spanned.length > 2 && others.every((one) => !isQuantity(one.second)))
  );
}

/** Qualtrics leaves its third row out of a workbook, and census tables have only two. */
function isKnownExport(columns: readonly Column[]): boolean {
  if (columns.some(({ second }) => isQuantity(second) && !/^\d$/.test(second))) return false;
  const isResponseId = ({ name, second, values }: Column): boolean =>
    /^(response_?id|V1)$/i.test(name) && /^(?!R_)\D+$/.test(second) && values.every((value) => value.startsWith('R_'));
  const isGeography = ({ name, second }: Column): boolean =>
    /^GEO[._]?ID$/i.test(name) && /^(id|geography)$/i.test(second);
  const isEstimate = ({ second, values }: Column): boolean =>
    /\p{L}!!\p{L}/u.test(second) && !values.some((value) => value.includes('!!'));
  const isTag = ({ second }: Column): boolean => second === '' || /^#[a-z]\w+(\s*\+\w+)*$/.test(second);
  const areTags =
    columns.every(isTag) &&
    columns.filter(({ second }) => second).length > 1 &&
    !columns.some(({ values }) => values.some((value) => value.startsWith('#')));
  return (
    areTags ||
    columns.some((one) => (isResponseId(one) && one.values.length > 0) || isGeography(one) || isEstimate(one))
  );
}

/** Whether the second row labels the columns, in a file of no known maker. */
function labelsVerdict(columns: readonly Column[], rowsBelow: number): 'yes' | 'perhaps' | 'no' {
  const filled = columns.filter(({ second }) => second !== '');
  const couldBeData =
    filled.some((column) => isQuantity(column.second) || recurs(column)) ||
    filled.filter(({ second }) => mayBeAnswer(second)).length > filled.length / 3;
  if (rowsBelow < FEWEST_ROWS || couldBeData) return 'no';
  const heads = filled.filter(headsQuantities).length;
  const areDistinct = new Set(filled.map(({ second }) => second)).size > filled.length / 2;
  // Units, under the columns that have one.
  if (columns.some((column) => column.name !== '' && column.second === '' && column.values.length > 0)) {
    return heads > 1 && heads === filled.length && areDistinct && columns.some(isAnchor) ? 'yes' : 'no';
  }
  const isMostly = (test: (column: Column) => boolean): boolean => filled.filter(test).length > filled.length / 2;
  const descriptions = filled.filter(describes).length;
  const arePhrases = isMostly(({ second, values }) => isPhrase(second) && !values.some(isPhrase));
  const areCodes = isMostly(({ name }) => /^[A-Za-z][\w.]*\d[\w.]*$|^[A-Z][A-Z_]+$/.test(name));
  // One such cell alone may be a row of a table of names and values.
  const described = descriptions > 1 ? 3 : descriptions * (heads > 0 ? 2 : 1);
  const clues = Math.min(heads, 3) + described + Number(arePhrases) + Number(arePhrases && areCodes);
  if (!areDistinct || clues < 2) return 'no';
  return clues > 2 ? 'yes' : 'perhaps';
}

const isImportIds = ({ cells }: Row): boolean =>
  cells.filter((cell) => IMPORT_ID.test(textOf(cell))).length > filledOf({ cells }) / 2;

/** Of the rows that start with the header. Where only `strict` signs count, the first may be a title instead. */
export function countHeaderRows(rows: readonly Row[], unit: string, strict: boolean): number {
  const importIds = rows.slice(0, 3).findIndex(isImportIds);
  if (importIds > 0) return importIds + 1;
  const [names, second] = rows;
  if (!second || second.afterBlank || filledOf(names) < 2) return 1;
  const columns = columnsOf(rows);
  // A copy of the header is skipped as such.
  if (columns.every(({ name, second: cell }) => fold(name) === fold(cell))) return 1;
  if (isSurveyMonkey(columns) || hasAnswerColumns(columns) || isKnownExport(columns)) return 2;
  if (strict) return columns.some(isAnchor) && hasSpans(columns) ? 2 : 1;
  if (second.cells.length >= extentOf(names.cells) && hasSpans(columns)) return 2;
  const verdict = second.cells.length === names.cells.length ? labelsVerdict(columns, rows.length - 2) : 'no';
  if (verdict !== 'perhaps') return verdict === 'yes' ? 2 : 1;
  throw badInput(
    `${unit} ${second.line} (${listOf(second.cells.map(textOf), quote, 4)}) may be a second row of the header, or data. ` +
      'Set "headerRows" to 2 if it is part of the header, or to 1 if it is data.',
  );
}
