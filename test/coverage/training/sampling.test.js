import fc from 'fast-check';
import { hypergeometric, moveRandomRows } from '../../../src/coverage/training/sampling.js';
import { seededRandom } from '../../../src/coverage/random.js';
import { estimateOf, Scorecard, sumOf } from '../../../src/coverage/training/scores.js';

const choose = (n, k) => (k < 0 || k > n ? 0 : k === 0 ? 1 : (choose(n - 1, k - 1) * n) / k);

test.each([
  [10, 1, 3],
  [12, 5, 9],
  [100, 30, 20],
])('draws from %i rows, %i marked, %i at a time have the exact distribution', (total, marked, drawn) => {
  // Evenly spaced numbers in place of random ones trace the distribution itself.
  const points = 20_000;
  const shares = new Array(drawn + 1).fill(0);
  for (let at = 0; at < points; at++)
    shares[hypergeometric(total, marked, drawn, () => (at + 0.5) / points)] += 1 / points;
  shares.forEach((share, count) => {
    expect(share).toBeCloseTo(
      (choose(marked, count) * choose(total - marked, drawn - count)) / choose(total, drawn),
      3,
    );
  });
});

test.each([
  [8e9, 2e9, 4e9],
  [8e9, 900, 4e9],
])('draws from %d rows, %d marked, %d at a time have the right mean and variance', (total, marked, drawn) => {
  const random = seededRandom(1);
  const mean = (drawn * marked) / total;
  const deviation = Math.sqrt(mean * (1 - marked / total) * (1 - drawn / total));
  const scores = Array.from({ length: 5000 }, () => (hypergeometric(total, marked, drawn, random) - mean) / deviation);
  expect(sumOf(scores) / scores.length).toBeCloseTo(0, 1);
  expect(Math.sqrt(sumOf(scores.map((score) => score ** 2)) / scores.length)).toBeCloseTo(1, 1);
});

test('moving rows moves exactly as many as asked, and loses none', () => {
  const counts = fc.array(fc.oneof(fc.nat(5), fc.integer({ min: 0, max: 2 ** 48 })), { maxLength: 12 });
  fc.assert(
    fc.property(counts, fc.nat(100), fc.nat(), (before, percent, seed) => {
      const [from, into] = [Float64Array.from(before), new Float64Array(before.length)];
      const rows = Math.floor(sumOf(before) * (percent / 100));
      moveRandomRows(from, into, rows, seededRandom(seed));
      expect(sumOf(into)).toBe(rows);
      expect([...from, ...into].filter((count) => !Number.isInteger(count) || count < 0)).toEqual([]);
      expect(before.map((_, at) => from[at] + into[at])).toEqual(before);
    }),
  );
});

test('accuracy and F1 follow their definitions', () => {
  const card = new Scorecard(4);
  for (const [actual, predicted, rows] of [
    [0, 0, 5],
    [0, 1, 1],
    [1, 1, 2],
    [2, 0, 2],
  ])
    card.record(actual, predicted, rows);
  expect([card.accuracy(), card.f1(1), card.f1(2), card.f1(3)]).toEqual([0.7, 0.8, 0, 1]);
  expect(card.f1()).toBeCloseTo((10 / 13 + 0.8 + 0) / 3, 12);
});

test('an interval allows for overlapping splits, and stays between 0 and 1', () => {
  const scores = [0.4, 0.6, 0.4, 0.6, 0.4, 0.6, 0.4, 0.6, 0.4, 0.6];
  const margin = 2.26216 * Math.sqrt((0.1 / 9) * (1 / 10 + 0.25));
  const { mean, low, high } = estimateOf(scores, 0.25);
  expect([mean, low, high]).toEqual([0.5, 0.5 - margin, 0.5 + margin].map((value) => expect.closeTo(value, 4)));
  expect(estimateOf([0, 1], 0.25)).toEqual({ mean: 0.5, low: 0, high: 1 });
});
