/** What stands for the words that Python writes although JSON lacks them. NaN is its missing number. */
export const JSON_FOR: Partial<Record<string, string>> = {
  NaN: 'null',
  Infinity: '"Infinity"',
  '-Infinity': '"-Infinity"',
};

const CONSTANT = /([:,[])(\s*)(NaN|-?Infinity)/g;

/** Where the text's end may be the start of such a word, with the mark before it. */
function startOfUnfinished(text: string): number {
  const tail = /(N|Na|-|-?I[a-z]{0,6})?$/.exec(text.slice(-8))?.[0] ?? '';
  const mark = text.slice(0, text.length - tail.length).trimEnd().length - 1;
  return mark >= 0 && ':,['.includes(text[mark]) && text.length - mark < 1000 ? mark : text.length;
}

/** Passes JSON on in pieces, with those words replaced. */
export class ConstantReplacer {
  private held = '';

  /** `write` says whether its text gave a token, which a mark inside a string does not. */
  constructor(private readonly write: (text: string) => boolean) {}

  add(more: string, isLast = false): void {
    const all = this.held + more;
    const text = all.slice(0, isLast ? all.length : startOfUnfinished(all));
    this.held = all.slice(text.length);
    let done = 0;
    for (const { 0: whole, 1: mark, 2: space, 3: word, index } of /NaN|Infinity/.test(text)
      ? text.matchAll(CONSTANT)
      : []) {
      this.write(text.slice(done, index));
      this.write(this.write(mark) ? space + JSON_FOR[word] : space + word);
      done = index + whole.length;
    }
    this.write(text.slice(done));
  }
}
