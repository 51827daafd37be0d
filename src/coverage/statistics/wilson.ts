const Z = 1.959963984540054;

/** Wilson's 95% interval for the share of which `count` of `total` is a sample. */
export function wilsonInterval(count: number, total: number): { low: number; high: number } {
  const centre = (count + Z ** 2 / 2) / (total + Z ** 2);
  const margin = (Z * Math.sqrt((count * (total - count)) / total + Z ** 2 / 4)) / (total + Z ** 2);
  return { low: count === 0 ? 0 : centre - margin, high: count === total ? 1 : centre + margin };
}
