import { MISSING } from '../../coverage/pattern.js';
import type { AttributeDefinition } from '../types.js';
import { binLabelsOf } from './bins.js';
import { withCodesAndLabels } from './labels.js';
import { isFormulaLike, valueKey } from './spelling.js';

const YES_OR_NO: Partial<AttributeDefinition> = { values: ['yes', 'no'] };

/** What an attribute's definition, and the texts that mean missing, say about a cell. */
export class Vocabulary {
  /** The start of the domain: bins, then declared values. */
  readonly declared: readonly string[];
  readonly groupLabels: readonly string[];
  private readonly exact: ReadonlySet<string>;
  private readonly byKey = new Map<string, string>();
  private readonly groupOf = new Map<string, string>();
  readonly missingKeys: ReadonlySet<string>;
  /** The value of a missing cell, which a group can take in like any other. */
  readonly missing: string;

  /** `labels` are the column's value labels, by code. */
  constructor(definition: AttributeDefinition, importMissing: readonly string[], labels?: ReadonlyMap<string, string>) {
    // An option's groups and missing codes have done their work by the time its cell is yes or no.
    const { bins, values = [], groups = [], missingValues: own = [] } = definition.option ? YES_OR_NO : definition;
    const missingValues = withCodesAndLabels([...importMissing, ...own], labels);
    for (const { label, values: members } of groups) {
      for (const member of withCodesAndLabels(members, labels)) this.groupOf.set(valueKey(member || MISSING), label);
    }
    const grouped = (value: string): string => this.groupOf.get(valueKey(value)) ?? value;
    this.declared = [...new Set([...(bins ? binLabelsOf(bins) : []), ...values.map(grouped)])];
    this.groupLabels = groups.map(({ label }) => label);
    this.exact = new Set([...this.declared, ...this.groupLabels]);
    for (const value of [...this.exact].reverse()) this.byKey.set(valueKey(value), value);
    this.missingKeys = new Set(['', MISSING, ...missingValues].map(valueKey));
    this.missing = grouped(MISSING);
  }

  /** The value that the definition gives a text, if it speaks of it. */
  valueOf(text: string, key: string): string | undefined {
    if (this.exact.has(text)) return text;
    if (this.missingKeys.has(key)) return this.missing;
    const unguarded = text.slice(1);
    if (text.startsWith("'") && isFormulaLike(unguarded) && this.exact.has(unguarded)) return unguarded;
    return this.groupOf.get(key) ?? this.byKey.get(key);
  }

  get recodedCount(): number {
    return this.missingKeys.size + this.groupOf.size;
  }

  /** Whether a key stands for a group or for missing, and so is no respelling of its value. */
  recodes(key: string): boolean {
    return this.missingKeys.has(key) || this.groupOf.has(key);
  }
}
