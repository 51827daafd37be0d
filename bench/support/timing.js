/** The milliseconds that `work` takes, and what it gives. */
export async function timed(work) {
  const started = performance.now();
  const value = await work();
  return { milliseconds: performance.now() - started, value };
}

export function percentile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.max(0, Math.ceil(share * values.length) - 1)];
}
