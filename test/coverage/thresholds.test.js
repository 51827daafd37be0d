import { forecastSearch } from '../../src/coverage/findings/search-forecast.js';
import { gapsAtThresholds } from '../../src/coverage/findings/threshold-sweep.js';
import { resolveRunSettings } from '../../src/coverage/run-settings.js';
import {
  marginOfError,
  rarestEventSeen,
  thresholdBrief,
  thresholdForMargin,
  thresholdForRareEvent,
  thresholdsAround,
  thresholdText,
} from '../../src/coverage/thresholds.js';
import { formatShare } from '../../src/coverage/wording.js';
import { decision, gapsOf, tableOfLines } from './findings/runs.js';
import { randomTable } from './search/tables.js';

test('a margin of error or a rare event gives a threshold', () => {
  expect([0.1, 0.05, 0.01, 0.07, 0.99].map(thresholdForMargin)).toEqual([97, 385, 9604, 196, 1]);
  expect([0.01, 0.5, 0.95].map(thresholdForRareEvent)).toEqual([299, 5, 1]);
});

test('what a threshold buys gives that threshold back', () => {
  const thresholds = Array.from({ length: 2000 }, (_, at) => at + 1);
  expect(thresholds.map((rows) => thresholdForMargin(marginOfError(rows)))).toEqual(thresholds);
  expect(thresholds.map((rows) => thresholdForRareEvent(rarestEventSeen(rows)))).toEqual(thresholds);
});

test('it is said in words', () => {
  expect([thresholdBrief(30), thresholdBrief(9604, 'person')]).toEqual([
    '30 rows: ±18 points',
    '9,604 people: ±1 point',
  ]);
  expect(thresholdText(30)).toMatch(/^With 30 rows, .*±18 points.* 9.5% of the group/);
  expect([0, 1e-5, 0.0055, 0.1464, 0.994, 0.9999, 1].map(formatShare)).toEqual([
    '0%',
    'under 0.01%',
    '0.55%',
    '15%',
    '99.4%',
    'over 99.9%',
    '100%',
  ]);
});

test.each([
  [{ marginOfError: 10 }, 'For ±10 points, give 0.1'],
  [{ marginOfError: 1e-12 }, 'so small'],
  [{ rareEventRate: 0 }, 'rareEventRate must be above 0'],
  [{ rareEventRate: NaN }, 'rareEventRate must be above 0'],
  [{ threshold: 5, rareEventRate: 0.1 }, 'Give threshold or rareEventRate, not both.'],
])('%j is refused', (request, message) => {
  expect(() => resolveRunSettings([], 100, request)).toThrow(message);
});

test('gaps are counted at other thresholds, under the same decisions', () => {
  const table = tableOfLines(
    ['site'],
    [
      ['a', 500],
      ['b', 50],
      ['c', 20],
      ['d', 5],
    ],
  );
  const gaps = gapsOf(table, { decisions: [decision({ site: 'c' }, 'IMMATERIAL')] });
  const points = gapsAtThresholds(gaps, thresholdsAround(30));
  expect(points.map(({ threshold, mupCount, openCount }) => [threshold, mupCount, openCount])).toEqual([
    [10, 1, 1],
    [30, 2, 1],
    [97, 3, 2],
    [385, 3, 2],
  ]);
  expect(() => gapsAtThresholds(gaps, [0])).toThrow('at least 1');
});

test('a threshold at which the search would be long is left uncounted', () => {
  const table = randomTable({ sizes: new Array(40).fill(2), rows: 2000, seed: 1, skew: 1, echo: 0, maxWeight: 1 });
  expect(forecastSearch(table, { threshold: 10 }).quickLevel).toBeGreaterThan(1);
  expect(gapsAtThresholds(gapsOf(table, { threshold: 1500 }), [10])).toMatchObject([{ mupCount: null, kinds: [] }]);
});
