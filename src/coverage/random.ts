/** Uniform in (0, 1). */
export type Random = () => number;

/** The sfc32 generator. Stored results name their seed, so its stream must never change. */
export function seededRandom(seed: number): Random {
  let [a, b, c, counter] = [0x9e3779b9 | 0, seed | 0, Math.floor(seed / 2 ** 32) | 0, 1];
  const random = (): number => {
    const output = (a + b + counter) | 0;
    counter = (counter + 1) | 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + output) | 0;
    return ((output >>> 0) + 0.5) / 2 ** 32;
  };
  for (let round = 0; round < 16; round++) random();
  return random;
}
