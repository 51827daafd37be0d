/** HTML that is safe as it stands. */
export class Markup {
  constructor(readonly text: string) {}
}

type Insert = string | number | Markup | readonly Insert[];

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

function textOf(insert: Insert): string {
  if (insert instanceof Markup) return insert.text;
  if (typeof insert === 'object') return insert.map(textOf).join('');
  return String(insert).replace(/[&<>"']/g, (character) => ENTITIES[character]);
}

/** A template whose inserts are escaped unless they are markup already. */
export function markup(strings: TemplateStringsArray, ...inserts: Insert[]): Markup {
  return new Markup(strings.reduce((text, next, at) => text + textOf(inserts[at - 1]) + next));
}
