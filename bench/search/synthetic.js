// Seeded synthetic tables as plain rows, which the tests use too: { sizes, rows, weights }.
const { floor, imul } = Math;

export const range = (length) => Array.from({ length }, (_, at) => at);

export const attributesOf = (sizes) =>
  sizes.map((size, at) => ({ name: `a${at}`, values: range(size).map((code) => `v${code}`) }));

function randomFrom(seed) {
  let state = seed;
  return () => {
    state = (imul(state, 1664525) + 1013904223) | 0;
    return (state >>> 0) / 2 ** 32;
  };
}

/** A skew of 1 is even and a high one nearly constant. With `echo`, a cell often follows the one before it. */
export function randomRows({ sizes, rows, seed, skew = 1, echo = 0, maxWeight = 1 }) {
  const random = randomFrom(seed);
  const flipped = sizes.map(() => random() < 0.5);
  const codes = range(rows).map(() => {
    let draw = random();
    return sizes.map((size, at) => {
      if (random() >= echo) draw = random();
      const code = floor(draw ** skew * size);
      return flipped[at] ? size - 1 - code : code;
    });
  });
  const weights = codes.map(() => 1 + floor(random() ** 3 * maxWeight));
  return { sizes, rows: codes, weights };
}
