import type { Attribute } from '../pattern.js';
import type { Rule } from './types.js';

/** Met by a combination whose code on `attribute` is one of `codes`. */
export interface CodedClause {
  readonly attribute: number;
  readonly codes: readonly number[];
}

/** At most one clause for an attribute, each met by some of its values but not by all. */
export type CodedRule = readonly CodedClause[];

/** A rule in one version's codes. Undefined where it does not apply, or no combination can meet it. */
export function codeRule({ clauses }: Rule, attributes: readonly Attribute[]): CodedRule | undefined {
  const met = new Map<number, number[]>();
  for (const { attribute: name, values, negate } of clauses) {
    const attribute = attributes.findIndex((candidate) => candidate.name === name);
    if (attribute < 0) return undefined;
    const domain = attributes[attribute].values;
    const listed = new Set(values);
    // An excepted value that is gone may live on under another name, as after new bins. The rule must not grow over it.
    if (negate && domain.filter((value) => listed.has(value)).length < listed.size) return undefined;
    const codes = (met.get(attribute) ?? [...domain.keys()]).filter((code) => listed.has(domain[code]) === !negate);
    if (codes.length === 0) return undefined;
    met.set(attribute, codes);
  }
  return [...met]
    .filter(([attribute, codes]) => codes.length < attributes[attribute].values.length)
    .map(([attribute, codes]) => ({ attribute, codes }));
}
