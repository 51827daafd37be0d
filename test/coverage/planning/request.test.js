import { checkPlanRequest } from '../../../src/coverage/planning/request.js';
import { attributesOf, plainReview } from '../statuses/cases.js';

const review = plainReview(attributesOf([2, 3, 4, 5]), { runAttributes: [0, 1, 2] });
const check = (more, input = review) =>
  checkPlanRequest({ threshold: 5, method: 'GREEDY', timeLimitSeconds: 30, ...more }, input);
const costs = (...triples) => ({
  level: 1,
  costs: triples.map(([attribute, value, cost]) => ({ attribute, value, cost })),
});

test.each([
  [{}, /exactly one of level and minValueCount/],
  [{ level: 1, minValueCount: 2n }, /exactly one/],
  [{ level: -1 }, /level must be a whole number/],
  [{ level: 3, maxLevel: 2 }, /Level 3 is above the run's maxLevel of 2/],
  [{ level: 4 }, /number of attributes.*at most 3/],
  [{ minValueCount: 0n }, /at least 1/],
  [{ minValueCount: 25n }, /at most 24/],
  [{ minValueCount: 4n, maxLevel: 1 }, /reaches level 2, which is above the run's maxLevel of 1/],
  [{ level: 1, threshold: 0 }, /threshold/],
  [{ level: 1, method: 'BEST' }, /FEWEST_ROWS or GREEDY/],
  [{ level: 1, timeLimitSeconds: 0 }, /timeLimitSeconds/],
  [{ level: 1, timeLimitSeconds: NaN }, /timeLimitSeconds/],
  [costs(['a0', 'V1', 1]), /Did you mean "v1"/],
  [costs(['a0', 'v1', -1]), /cost of a0 = v1 must be from 0/],
  [costs(['a0', 'v1', Infinity]), /cost of a0 = v1 must be from 0/],
  [costs(['a0', 'v1', 1], ['a0', 'v1', 2]), /given twice/],
  [{ level: 1, budget: -1 }, /budget must be a number from 0/],
  [{ level: 1, budget: NaN }, /budget must be a number from 0/],
  [{ representative: true }, /needs a level/],
  [{ level: 1, holdRate: true }, /needs a run with a threshold rate/],
  [{ level: 1, representative: true }, /needs a population/],
  [{ level: 1, representative: true, holdRate: true, thresholdRate: 0.1 }, /no rate to hold/],
  [{ minValueCount: 2n, representative: true }, /Give level, and not minValueCount/],
  [{ level: 1, pool: { attributes: attributesOf([2, 3]) } }, /pool has no attribute "a2"/],
  [{ ...costs(['a3', 'v0', 1]), pool: { attributes: attributesOf([2, 3, 4]) } }, /pool has no attribute "a3"/],
  [{ level: 1, pool: { attributes: [{ name: 'a0', values: ['F'] }] } }, /no value of "a0" in common.*"v0", "v1".*"F"/],
])('a bad request is refused (%#)', (request, message) => {
  expect(() => check(request)).toThrow(
    expect.objectContaining({ code: 'BAD_USER_INPUT', message: expect.stringMatching(message) }),
  );
});

test('a version with an empty domain cannot be planned', () => {
  expect(() => check({ level: 0 }, plainReview(attributesOf([2, 0])))).toThrow(/"a1" has no values/);
});

test.each([
  [{ level: 0 }],
  [{ materialOnly: true, maxLevel: 1, budget: 0 }],
  [{ level: 1, pool: { attributes: attributesOf([1, 1, 9]) } }],
  [{ level: 3, maxLevel: 9 }],
  [{ minValueCount: 5n, maxLevel: 1 }],
  [costs(['a3', 'v4', 0.5])],
])('a request at the edge passes (%#)', (request) => expect(() => check(request)).not.toThrow());
