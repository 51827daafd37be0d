/** Also of a count that is too large for a double. */
export function logOfBigInt(count: bigint): number {
  const spareBits = Math.max(0, 4 * count.toString(16).length - 64);
  return Math.log(Number(count >> BigInt(spareBits))) + spareBits * Math.LN2;
}
