import fc from 'fast-check';
import { thresholdFromRate } from '../../../src/coverage/search/threshold.js';

test.each([
  [0.07, 100, 7],
  [0.071, 100, 8],
  [0.001, 116_293, 117],
  [1, Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER],
  [1.1e-7, 1e10, 1100],
  [5e-324, 10, 1],
  [0.5, 0, 1],
])('%d of %d rows is %d', (rate, rows, threshold) => {
  expect(thresholdFromRate(rate, rows)).toBe(threshold);
});

test('a rate in thousandths of a multiple of 1,000 rows is never rounded up', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 1000 }), fc.integer({ min: 1, max: 1e9 }), (parts, thousands) => {
      expect(thresholdFromRate(parts / 1000, thousands * 1000)).toBe(parts * thousands);
    }),
  );
});

test.each([0, -0.1, 1.01, NaN, Infinity])('a rate of %d is refused', (rate) => {
  expect(() => thresholdFromRate(rate, 100)).toThrow(
    expect.objectContaining({ code: 'BAD_USER_INPUT', message: expect.stringContaining('thresholdRate') }),
  );
});
