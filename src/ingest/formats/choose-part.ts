import { badInput } from '../../coverage/errors.js';
import { suggestNearest } from '../../coverage/nearest.js';
import { fold } from '../values/spelling.js';
import { listOf, quote } from '../wording.js';

interface Named {
  readonly name: string;
}

export const nameOf = ({ name }: Named): string => quote(name);

/** Finds what the option `sheet` names, among the sheets of a workbook or the tables of another container. */
export function requirePart<Part extends Named>(
  parts: readonly Part[],
  wanted: string,
  whole: string,
  kind: string,
): Part {
  const part =
    parts.find(({ name }) => name === wanted) ??
    parts.find(({ name }) => fold(name) === fold(wanted)) ??
    (/^\d+$/.test(wanted) ? parts[Number(wanted) - 1] : undefined);
  if (part) return part;
  const names = parts.map(({ name }) => name);
  throw badInput(
    `The ${whole} has no ${kind} ${quote(wanted)}.${suggestNearest(wanted, names)} Its ${kind}s are ${listOf(names, quote)}.`,
  );
}

export function othersWarning(kind: string, chosen: Named, others: readonly Named[]): string[] {
  if (others.length === 0) return [];
  return [`Only ${kind} ${nameOf(chosen)} was read. To read another, set "sheet" to one of ${listOf(others, nameOf)}.`];
}
