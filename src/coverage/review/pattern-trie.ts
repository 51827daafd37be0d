import { ANY, type Pattern } from '../pattern.js';

interface Branch<Value> {
  readonly attribute: number;
  readonly byCode: (PatternTrie<Value> | undefined)[];
}

/** A map from patterns that also finds the entries that generalise a pattern, without looking at the others. */
export class PatternTrie<Value> {
  private value: Value | undefined;
  private readonly branches: Branch<Value>[] = [];

  set(pattern: Pattern, value: Value, from = 0): void {
    let attribute = from;
    while (attribute < pattern.length && pattern[attribute] === ANY) attribute++;
    if (attribute === pattern.length) {
      this.value = value;
      return;
    }
    let branch = this.branchOn(attribute);
    if (!branch) this.branches.push((branch = { attribute, byCode: [] }));
    (branch.byCode[pattern[attribute]] ??= new PatternTrie()).set(pattern, value, attribute + 1);
  }

  get(pattern: Pattern, from = 0): Value | undefined {
    let attribute = from;
    while (attribute < pattern.length && pattern[attribute] === ANY) attribute++;
    if (attribute === pattern.length) return this.value;
    return this.branchOn(attribute)?.byCode[pattern[attribute]]?.get(pattern, attribute + 1);
  }

  /** Whether `test` holds for the value of the pattern or of an ancestor. Stops at the first for which it does. */
  someAbove(pattern: Pattern, test: (value: Value) => boolean): boolean {
    if (this.value !== undefined && test(this.value)) return true;
    for (let at = 0; at < this.branches.length; at++) {
      const { attribute, byCode } = this.branches[at];
      const code = pattern[attribute];
      if (code !== ANY && code < byCode.length && byCode[code]?.someAbove(pattern, test)) return true;
    }
    return false;
  }

  /** The values of the pattern and of its ancestors. */
  allAbove(pattern: Pattern): Value[] {
    const values: Value[] = [];
    this.someAbove(pattern, (value) => {
      values.push(value);
      return false;
    });
    return values;
  }

  private branchOn(attribute: number): Branch<Value> | undefined {
    for (const branch of this.branches) if (branch.attribute === attribute) return branch;
    return undefined;
  }
}
