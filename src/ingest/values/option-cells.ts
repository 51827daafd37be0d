import { textOf, type Cell } from '../formats/table.js';
import type { AttributeDefinition } from '../types.js';
import { CellMemo } from './cell-memo.js';
import { clean, valueKey } from './spelling.js';
import { Vocabulary } from './vocabulary.js';

const UNTICKED = /^(0|no?|f|false|off|unchecked|unselected|not selected|non|nein|nee)$/;
const TICKED = /^(1|y|yes|t|true|on|x|checked|selected|✓|oui|ja|s[ií])$/;

export const isUnticked = (text: string): boolean => UNTICKED.test(valueKey(text));
export const isTicked = (text: string): boolean => TICKED.test(valueKey(text));

/** "race", for the attribute "race: Asian". */
export function questionOf({ name, option }: Pick<AttributeDefinition, 'name' | 'option'>): string {
  return option ? name.slice(0, -option.length - 2) : name;
}

/** The items of a list as JSON, Python or Postgres writes it. */
function itemsOf(text: string): string[] | undefined {
  if (!/^(\[.*\]|\{.*\})$/s.test(text)) return undefined;
  const items = text.slice(1, -1).match(/"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[^,;|\s][^,;|]*/g) ?? [];
  return items.map((item) => {
    if (!/^(["']).*\1$/s.test(item)) return item;
    try {
      return JSON.parse(item) as string;
    } catch {
      return item.slice(1, -1).replace(/\\(.)/g, '$1');
    }
  });
}

/** Splits the cells of a column that lists options. */
export class OptionLists {
  readonly vocabulary: Vocabulary;
  /** The most pieces that the separator cuts a known option into. */
  private readonly longest: number;

  constructor(
    private readonly question: AttributeDefinition & { readonly separator: string },
    missingValues: readonly string[],
  ) {
    this.vocabulary = new Vocabulary(question, missingValues);
    const known = [...(question.values ?? []), ...(question.groups ?? []).flatMap(({ values }) => values)];
    this.longest = known.reduce((most, option) => Math.max(most, option.split(question.separator).length), 1);
  }

  private known(text: string): string | undefined {
    return this.vocabulary.valueOf(text, valueKey(text));
  }

  /** A known option stays whole, even if it holds the separator. */
  private piecesOf(text: string): string[] {
    const { separator } = this.question;
    const parts = text.split(separator);
    const pieces: string[] = [];
    for (let start = 0; start < parts.length;) {
      let end = Math.min(parts.length, start + this.longest);
      while (end > start + 1 && this.known(clean(parts.slice(start, end).join(separator))) === undefined) end--;
      pieces.push(parts.slice(start, end).join(separator));
      start = end;
    }
    return pieces;
  }

  /** The options in a cell, after groups. Undefined for a cell that is missing. */
  optionsIn(cell: Cell): string[] | undefined {
    const text = textOf(cell);
    if (this.known(text) === this.vocabulary.missing) return undefined;
    const pieces = (itemsOf(text) ?? this.piecesOf(text)).map(clean);
    const options = pieces.map((piece) => this.known(piece) ?? piece).filter((one) => one !== this.vocabulary.missing);
    return options.length === 0 && pieces.length > 0 ? undefined : options;
  }
}

/** Gives the cell of a yes/no attribute: "yes", "no", or "" for missing. */
export type ReadAnswer = (cells: readonly Cell[]) => string;

const ANSWERS = ['', 'no', 'yes'];

export function listAnswers(lists: OptionLists, option: string, position: number): ReadAnswer {
  const key = valueKey(option);
  const memo = new CellMemo((cell) => {
    const options = lists.optionsIn(cell);
    return options ? 1 + Number(options.some((one) => valueKey(one) === key)) : 0;
  });
  return (cells) => ANSWERS[memo.get(cells[position], 0)];
}

/**
 * Some exports leave an unticked box empty. There, `siblings` are the question's columns, and an empty box means no if
 * the row has a tick in any of them.
 */
export function boxAnswers(
  position: number,
  missingValues: readonly string[],
  siblings: readonly number[],
): ReadAnswer {
  const missingKeys = new Set(['', '(missing)', ...missingValues].map(valueKey));
  const memo = new CellMemo((cell) => (missingKeys.has(valueKey(textOf(cell))) ? 0 : isUnticked(textOf(cell)) ? 1 : 2));
  return (cells) =>
    ANSWERS[memo.get(cells[position], 0) || Number(siblings.some((other) => memo.get(cells[other], 0) === 2))];
}

const SEPARATORS = [';', '|', ','];

/** The separator, where a column's values look like lists of a few options. */
export function likelySeparator(values: readonly string[]): string | undefined {
  if (values.length > 1 && values.every((value) => value.startsWith('[') && itemsOf(value))) return ',';
  return SEPARATORS.find((separator) => {
    const lists = values.map((value) => value.split(separator).map(valueKey));
    const several = lists.filter((list) => list.length > 1);
    const options = new Set(lists.flat());
    if (several.length === 0 || options.size > 40 || values.some((value) => /^[\d.,]*\d,\d+$/.test(value)))
      return false;
    const alone = new Set(lists.filter((list) => list.length === 1).flat());
    const isMadeOfOthers = several.some((list) => list.filter((option) => alone.has(option)).length > 1);
    // Commas are also part of ordinary names, such as "White, not Hispanic".
    return isMadeOfOthers || (separator !== ',' && options.size < several.flat().length + alone.size);
  });
}
