import fc from 'fast-check';
import { logOfBigInt } from '../../../src/coverage/statistics/logarithm.js';
import { logBinomialCdf, logHypergeometricCdf } from '../../../src/coverage/statistics/tails.js';
import { wilsonInterval } from '../../../src/coverage/statistics/wilson.js';
import { exactLogBinomial, exactLogFisher, expectClose } from './exact.js';

test("Fisher's lower tail is the exact one", () => {
  const cases = fc
    .integer({ min: 0, max: 150 })
    .chain((total) => fc.tuple(fc.nat(total), fc.constant(total), fc.nat(total), fc.nat(total)));
  fc.assert(
    fc.property(cases, (counts) => expectClose(logHypergeometricCdf(...counts), exactLogFisher(...counts))),
    { numRuns: 500 },
  );
});

test('the binomial tail is the exact one', () => {
  fc.assert(
    fc.property(fc.nat(120), fc.nat(150), fc.nat(1000), (x, n, hits) =>
      expectClose(logBinomialCdf(x, n, hits / 1000), exactLogBinomial(x, n, hits, 1000)),
    ),
    { numRuns: 500 },
  );
});

test('tails stay exact where a double would be 0', () => {
  expect(exactLogFisher(1, 9000, 4000, 3000)).toBeLessThan(-2000);
  expectClose(logHypergeometricCdf(1, 9000, 4000, 3000), exactLogFisher(1, 9000, 4000, 3000), 1e-13);
  expectClose(logBinomialCdf(26, 10_000, 0.12), exactLogBinomial(26, 10_000, 12, 100), 1e-13);
});

test("with huge counts and a small mean, both tails are Poisson's", () => {
  const poisson = Math.log(1 + 40 + 40 ** 2 / 2) - 40;
  expectClose(logBinomialCdf(2, 4e15, 1e-14), poisson);
  expectClose(logHypergeometricCdf(2, 4e15, 4e8, 4e8), poisson, 1e-6);
});

test("Wilson's interval ends where the count is 1.96 standard deviations away", () => {
  for (const share of Object.values(wilsonInterval(15, 148))) {
    expect(Math.abs(15 - 148 * share) / Math.sqrt(148 * share * (1 - share))).toBeCloseTo(1.959964, 6);
  }
  expect([wilsonInterval(0, 20).low, wilsonInterval(20, 20).high]).toEqual([0, 1]);
});

test('a count too large for a double has a logarithm', () => {
  expectClose(logOfBigInt(10n ** 400n), 400 * Math.LN10, 1e-14);
  expect(logOfBigInt(1n)).toBe(0);
});
