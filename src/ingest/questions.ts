// A question with several answers, in one cell or in a column for each, becomes a yes/no attribute for each option.
import { newCodeColumn, type CountTable } from '../coverage/count-table.js';
import { badInput } from '../coverage/errors.js';
import { MISSING } from '../coverage/pattern.js';
import { checkboxesOf, type Checkbox } from './checkboxes.js';
import { textOf, type VisitRow } from './formats/table.js';
import { checkLimit } from './limits.js';
import type { OpenFile } from './open-file.js';
import type { AttributeDefinition } from './types.js';
import { CellMemo } from './values/cell-memo.js';
import { chooseSpellings } from './values/domain.js';
import { withCodesAndLabels } from './values/labels.js';
import { boxAnswers, isTicked, isUnticked, listAnswers, OptionLists, questionOf } from './values/option-cells.js';
import type { ReadAnswer } from './values/option-cells.js';
import { compareText, detach, fold, requireStorable, valueKey } from './values/spelling.js';
import { listOf, quote } from './wording.js';

/** An option's attribute, and how this file answers it. Without a position, the file does not. */
export interface Answered {
  readonly definition: AttributeDefinition;
  readonly position?: number;
  readonly answer?: ReadAnswer;
  /** The other columns that `answer` looks at. */
  readonly alsoUsed?: readonly number[];
}

/** Is shown every row, and then knows its options. */
export interface Question {
  readonly used: readonly number[];
  readonly visit: VisitRow;
  options(): Answered[];
}

export interface QuestionRequest {
  /** As it was given, by the question's name. */
  readonly given: AttributeDefinition;
  /** The attributes that the previous version had for it. */
  readonly earlier: readonly AttributeDefinition[];
  /** Whether options that are new become attributes. */
  readonly grows: boolean;
  readonly missingValues: readonly string[];
}

function listQuestion(file: OpenFile, request: QuestionRequest, position: number, separator: string): Question {
  const { given, earlier, grows } = request;
  const { name, groups = earlier[0]?.groups, missingValues = earlier[0]?.missingValues } = given;
  const facts = file.table.facts?.[position];
  const kept = given.values ? [] : earlier.map(({ option }) => option as string);
  const values = [...kept, ...(grows ? (given.values ?? facts?.values ?? []) : [])];
  const missing = withCodesAndLabels([...request.missingValues, ...(missingValues ?? [])], facts?.labels);
  const lists = new OptionLists({ name, values, groups, separator }, missing);
  const spellings = new Map<string, { text: string; key: string; rows: number }>();
  const keys = new Set<string>();
  const memo = new CellMemo((cell, line) => {
    for (const option of grows ? (lists.optionsIn(cell) ?? []) : []) {
      if (spellings.has(option)) continue;
      const text = requireStorable(detach(option), `${file.placeOf(line)}, in ${quote(name)},`);
      spellings.set(text, { text, key: valueKey(text), rows: 0 });
      checkLimit(
        file.request.limits,
        'maxAttributes',
        keys.add(valueKey(text)).size,
        `The options of ${quote(name)} make`,
      );
    }
    return 0;
  });
  return {
    used: [position],
    visit: (cells, line) => void memo.get(cells[position], line),
    options() {
      const { declared, groupLabels } = lists.vocabulary;
      const seen = [...chooseSpellings([...spellings.values()]).values(), ...(grows ? groupLabels : [])];
      const byKey = new Map<string, string>();
      for (const option of [...declared, ...seen.sort(compareText)])
        if (!byKey.has(valueKey(option)) && option !== lists.vocabulary.missing) byKey.set(valueKey(option), option);
      if (byKey.size === 0) throw badInput(`No row lists an option in ${quote(name)}. Check the attribute's "column".`);
      const column = given.column ?? earlier[0]?.column ?? name;
      return [...byKey.values()].map((option) => ({
        definition: { name: `${name}: ${option}`, column, separator, option, groups, missingValues },
        position,
        answer: listAnswers(lists, option, position),
      }));
    },
  };
}

function checkboxQuestion(file: OpenFile, request: QuestionRequest, boxes: readonly Checkbox[]): Question {
  const { given, earlier, grows } = request;
  const { name, missingValues = earlier[0]?.missingValues } = given;
  const missing = [...request.missingValues, ...(missingValues ?? [])];
  const missingKeys = new Set(['', MISSING, ...missing].map(valueKey));
  const used = boxes.map(({ position }) => position);
  let writesNo = false;
  // A tick is a word such as "Checked", or else one text all down the column, such as the option's own.
  const memos = boxes.map(({ position }) => {
    let tick: string | undefined;
    return new CellMemo((cell, line) => {
      const text = textOf(cell);
      if (missingKeys.has(valueKey(text))) return 0;
      if (isUnticked(text)) writesNo = true;
      else if (tick === undefined || valueKey(tick) === valueKey(text) || (isTicked(tick) && isTicked(text)))
        tick = detach(text);
      else {
        throw badInput(
          `The file has no column ${quote(name)}, and ${quote(file.columns.names[position])} is no checkbox for it: it has ` +
            `both ${quote(tick)} and ${quote(text)} (${file.placeOf(line).toLowerCase()}). Name each column in ` +
            'full, or name a code for no answer in "missingValues".',
        );
      }
      return 0;
    });
  });
  return {
    used,
    visit: (cells, line) => memos.forEach((memo, at) => memo.get(cells[used[at]], line)),
    options() {
      const siblings = writesNo ? [] : used;
      const answered = (definition: AttributeDefinition, position: number | undefined): Answered =>
        position === undefined
          ? { definition }
          : { definition, position, answer: boxAnswers(position, missing, siblings), alsoUsed: siblings };
      const boxOf = ({ option }: AttributeDefinition): Checkbox | undefined =>
        boxes.find((box) => box.option === option);
      const added = grows ? boxes.filter((box) => !earlier.some((one) => boxOf(one) === box)) : [];
      return [
        ...earlier.map((one) => answered({ ...one, missingValues }, boxOf(one)?.position)),
        ...added.map(({ option, position }) =>
          answered(
            { name: `${name}: ${option}`, column: file.columns.names[position], option, missingValues },
            position,
          ),
        ),
      ];
    },
  };
}

/** The columns that earlier options had, and whatever else is named as they are. */
function boxesFor({ columns }: OpenFile, { given, earlier }: QuestionRequest): Checkbox[] {
  const known = earlier.flatMap(({ name, column = name, option = '', separator }) => {
    const position = columns.findAny(separator ? [name] : [column, name]);
    return position === undefined ? [] : [{ option, position }];
  });
  const named = checkboxesOf(given.column ?? given.name, columns.names);
  const isNew = (box: Checkbox): boolean =>
    known.every((one) => one.position !== box.position && one.option !== box.option);
  return [...known, ...named.filter(isNew)];
}

/** Undefined where the request is for an ordinary attribute, or for a column that the file does not have. */
export function openQuestion(file: OpenFile, request: QuestionRequest): Question | undefined {
  const { given, earlier } = request;
  if (given.bins || given.separator === '') return undefined;
  const inheritedColumns = earlier.flatMap(({ name, column, separator }) =>
    separator && column && column !== name ? [column] : [],
  );
  const position = file.columns.findAny(given.column ? [given.column] : [...new Set(inheritedColumns), given.name]);
  if (position !== undefined) {
    const separator = given.separator ?? earlier[0]?.separator ?? file.table.facts?.[position]?.separator;
    return separator ? listQuestion(file, request, position, separator) : undefined;
  }
  const boxes = boxesFor(file, request);
  if (boxes.length === 0) return undefined;
  if (given.groups?.length || given.values?.length) {
    const columns = listOf(boxes, ({ position: at }) => quote(file.columns.names[at]));
    throw badInput(
      `${quote(given.name)} is read from checkboxes (${columns}), so it cannot have groups or declared values.`,
    );
  }
  return checkboxQuestion(file, request, boxes);
}

export const optionsOfQuestion = (name: string, among: readonly AttributeDefinition[]): AttributeDefinition[] =>
  among.filter((one) => one.option && fold(questionOf(one)) === fold(name));

/**
 * The earlier rows, with an attribute at `at` for an option that they did not have. A row that listed its options did
 * not choose it. Nothing is known of a row that was not offered its checkbox.
 */
export function withNewOption(table: CountTable, at: number, added: AttributeDefinition, sibling: number): CountTable {
  const siblingMissing = table.attributes[sibling].values.indexOf(MISSING);
  const column = newCodeColumn(3, table.counts.length).map((_, row) =>
    added.separator && table.columns[sibling][row] !== siblingMissing ? 1 : 2,
  );
  const values = ['yes', 'no', ...(column.includes(2) ? [MISSING] : [])];
  return {
    attributes: table.attributes.toSpliced(at, 0, { name: added.name, values }),
    columns: table.columns.toSpliced(at, 0, column),
    counts: table.counts,
  };
}
