import { MISSING } from '../../coverage/pattern.js';
import type { AttributeDefinition } from '../types.js';
import { binLabelsOf } from './bins.js';
import { compareText, valueKey } from './spelling.js';

type Recoding = Pick<AttributeDefinition, 'bins' | 'groups'>;

/** Equal where every cell is counted under the same value, however the definitions are written. */
function effectOf({ bins, groups = [] }: Recoding): string {
  if (bins) return JSON.stringify([bins.cuts, binLabelsOf(bins)]);
  const moves = groups.flatMap(({ label, values }) =>
    values
      .map((value) => valueKey(value || MISSING))
      .filter((key) => key !== valueKey(label))
      .map((key) => JSON.stringify([key, label])),
  );
  return JSON.stringify([...new Set(moves)].sort(compareText));
}

/**
 * Whether two definitions have the same bins and groups. Writing out the default labels of bins is no change, and nor
 * is reordering a group, respelling its values or listing its own label in it.
 */
export function sameRecoding(a: Recoding, b: Recoding): boolean {
  return effectOf(a) === effectOf(b);
}

/** The attributes that both lists have, but bin or group differently. */
export function recodedAttributes(
  these: readonly AttributeDefinition[],
  those: readonly AttributeDefinition[],
): string[] {
  const others = new Map(those.map((definition) => [definition.name, definition]));
  return these.filter((one) => !sameRecoding(one, others.get(one.name) ?? one)).map(({ name }) => name);
}
