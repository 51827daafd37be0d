/** Control characters, line separators, and the marks that turn the direction of the text around them. */
const ACTIVE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

export const escapeCharacter = (character: string): string =>
  `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** One line that a terminal shows rather than obeys. Compact JSON keeps its meaning, as these are JSON's escapes. */
export function printable(text: string): string {
  return text.replace(ACTIVE, escapeCharacter);
}

/** The same for a document, whose tabs and line ends stay. */
export function printableDocument(text: string): string {
  return text.replace(/[^\t\n]+/g, (part, at: number) =>
    printable(text[at + part.length] === '\n' ? part.replace(/\r$/, '') : part),
  );
}

/** `FEWEST_ROWS` as people type it: `fewest-rows`. */
export function wordFor(constant: string): string {
  return constant.toLowerCase().replaceAll('_', '-');
}

export function minuteOf(instant: string): string {
  return `${new Date(instant).toISOString().slice(0, 16).replace('T', ' ')} UTC`;
}

/** `maxLevel` as a flag: `--max-level`. */
export const flagFor = (setting: string): string => `--${setting.replace(/[A-Z]/g, '-$&').toLowerCase()}`;

/** `UNREVIEWED` or `rows` as the heading of a column. */
export const headingFor = (word: string): string => word[0].toUpperCase() + wordFor(word).slice(1);
