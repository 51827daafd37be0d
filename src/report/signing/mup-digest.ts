import { bytesOfArray } from '../../compute/shared-array.js';
import type { MupList } from '../../coverage/mup-list.js';
import { digestOf } from './digest.js';

/** Binds a whole list, however it is stored: its level counts as JSON, then its keys, then its coverages. */
export function digestOfMups({ levelCounts, keys, coverages }: MupList): string {
  return digestOf('mups/1', JSON.stringify(levelCounts), bytesOfArray(keys), bytesOfArray(coverages));
}
