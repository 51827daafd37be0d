import type { Pattern } from '../pattern.js';

/** Counts many patterns of one table at a time, which can be far quicker than one by one. */
export interface BatchCounter {
  /** Chooses the pattern that `ask` is about. */
  focus(pattern: Pattern): void;
  /** Asks for the rows of the pattern, with X on up to two of the attributes that it sets. */
  ask(one?: number, other?: number): void;
  /** The rows of all that was asked since the last call, in that order. Valid until the next question. */
  answers(): Float64Array;
}

/** The array, or a copy with twice the room where it is full. */
export function withRoom<Numbers extends Float64Array | Int32Array | Uint32Array | Uint16Array>(
  numbers: Numbers,
  used: number,
): Numbers {
  if (used < numbers.length) return numbers;
  const longer = new (numbers.constructor as new (length: number) => Numbers)(2 * used);
  longer.set(numbers);
  return longer;
}
