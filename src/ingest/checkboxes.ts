import { fold } from './values/spelling.js';

/** One option of a question that has a column for each. */
export interface Checkbox {
  readonly option: string;
  readonly position: number;
}

/** How exports name such columns: REDCap (raw, and with labels), then LimeSurvey, Kobo, Qualtrics and the like. */
const NAMINGS = [
  /^(.+?)___(.+)$/s,
  /^(.+?)\s*\(choice=(.+)\)$/s,
  /^(.+?)\s*\[(.+)\]$/s,
  /^(.+?)(?:\/|: | - )(.+)$/s,
  /^(.+)[_.]([^_.]+)$/s,
];

function split(name: string, naming: RegExp): [question: string, option: string] | undefined {
  const [, question, option] = naming.exec(name) ?? [];
  // REDCap writes the code -1 as _1.
  return option?.trim() ? [question, option.trim().replace(/^_(?=\d+$)/, '-')] : undefined;
}

/** The columns that are named as the options of a question. Whether they hold ticks is for their cells to say. */
export function checkboxesOf(question: string, names: readonly string[]): Checkbox[] {
  const wanted = fold(question);
  for (const [rank, naming] of NAMINGS.entries()) {
    const boxes = names.flatMap((name, position) => {
      const [stem, option] = split(name, naming) ?? [];
      return stem && option && fold(stem) === wanted ? [{ option, position }] : [];
    });
    if (boxes.length > (rank < 2 ? 0 : 1)) return boxes;
  }
  return [];
}

/** Every question that the names of some columns point to. */
export function questionsAmong(names: readonly string[]): string[] {
  const stems = names.flatMap((name) => NAMINGS.map((naming) => split(name, naming)).find(Boolean)?.[0] ?? []);
  return [...new Set(stems)];
}
