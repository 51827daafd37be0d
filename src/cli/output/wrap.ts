import { widthOf } from './table.js';
import { printable } from './text.js';

const NARROWEST = 40;
/** Longer lines of prose are hard to read, however wide the window. */
const WIDEST = 120;

const screenWidth = (): number => Math.max(NARROWEST, process.stdout.columns || 80);

/** On a terminal, breaks a text between words and indents it under its label. Anything else gets one line. */
export function wrap(text: string, label = ''): string[] {
  if (!process.stdout.isTTY) return [label + text];
  const room = Math.min(screenWidth(), WIDEST) - label.length;
  const lines: string[] = [];
  for (const word of printable(text).split(' ')) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && widthOf(longer) <= room) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines.map((line, at) => (at === 0 ? label : ' '.repeat(label.length)) + line);
}

/** The rows of the screen that some lines take. */
export const heightOf = (lines: readonly string[]): number =>
  lines.reduce((rows, line) => rows + Math.max(1, Math.ceil(widthOf(printable(line)) / screenWidth())), 0);
