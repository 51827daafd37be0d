import { badInput } from '../errors.js';

/** `max(1, ceil(rate × rows))` on the rate's decimal digits: 0.07 of 100 rows is 7, where binary arithmetic gives 8. */
export function thresholdFromRate(rate: number, rows: number): number {
  if (!(rate > 0 && rate <= 1)) {
    throw badInput(`thresholdRate must be above 0 and at most 1, but it is ${rate}. For 5% of the rows, give 0.05.`);
  }
  const [mantissa, exponent] = rate.toExponential().split('e');
  const digits = mantissa.replace('.', '');
  const scale = 10n ** BigInt(digits.length - 1 - Number(exponent));
  return Math.max(1, Number((BigInt(digits) * BigInt(rows) + scale - 1n) / scale));
}
