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

  /** The values of the pattern and of its ancestors. */
  allAbove(pattern: Pattern, values: Value[] = []): Value[] {
    if (this.value !== undefined) values.push(this.value);
    for (const { attribute, byCode } of this.branches) {
      if (pattern[attribute] !== ANY) byCode[pattern[attribute]]?.allAbove(pattern, values);
    }
    return values;
  }

  private branchOn(attribute: number): Branch<Value> | undefined {
    for (const branch of this.branches) if (branch.attribute === attribute) return branch;
    return undefined;
  }
}
