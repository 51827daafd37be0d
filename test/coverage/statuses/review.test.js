import fc from 'fast-check';
import { tableFromCodes } from '../../../src/coverage/count-table.js';
import { keyLayoutOf, writePattern } from '../../../src/coverage/mup-list.js';
import { ANY, conditionsOf, generalises, levelOf } from '../../../src/coverage/pattern.js';
import { materialGaps, maxCoveredLevel } from '../../../src/coverage/statuses/max-covered-level.js';
import { Review } from '../../../src/coverage/statuses/review.js';
import { isOpen, MUP_STATUSES, runAttributesOf } from '../../../src/coverage/statuses/types.js';
import {
  allPatterns,
  arbitraryCase,
  arbitraryRules,
  attributesOf,
  includes,
  judgeNaively,
  plainReview,
  rule,
  validRows,
} from './cases.js';

function pack(patterns, attributes) {
  const layout = keyLayoutOf(attributes.map(({ values }) => values.length));
  const list = {
    layout,
    keys: new Uint32Array(patterns.length * layout.wordsPerKey),
    coverages: new Float64Array(patterns.length),
  };
  patterns.forEach((pattern, index) => writePattern(list, index, pattern));
  return list;
}

describe('statuses', () => {
  test('follow the definitions, one by one and packed', () => {
    fc.assert(
      fc.property(arbitraryCase, ({ table, review: input }) => {
        const expected = judgeNaively(table, input);
        const review = new Review(input);
        const patterns = expected.map(({ pattern }) => pattern);
        const packed = review.statusesOf(pack(patterns, runAttributesOf(input)));
        expect(Array.from(packed, (code) => MUP_STATUSES[code])).toEqual(expected.map(({ status }) => status));
        const wrong = expected.filter(({ pattern, conditions, status, own }) => {
          const judged = review.judge(pattern);
          const decision = input.decisions.find(({ id }) => id === judged.decisionId);
          if (judged.status !== status) return true;
          if (status === 'INFEASIBLE' || status === 'UNREVIEWED') return decision !== undefined;
          return own ? decision !== own : decision.verdict !== status || !includes(conditions, decision.conditions);
        });
        expect(wrong).toEqual([]);
      }),
      { numRuns: 200 },
    );
  });

  test('inherit from any of many waivers, over many attributes and large domains', () => {
    const sizes = [3, 2000, 2, 2, 3, 3, 3, 2, 2, 3];
    const attributes = attributesOf(sizes);
    const patternOf = (shareOfX) =>
      fc.tuple(
        ...sizes.map((size) =>
          fc.noBias(fc.oneof({ arbitrary: fc.constant(ANY), weight: shareOfX }, fc.nat(Math.min(size - 1, 4)))),
        ),
      );
    const patterns = (shareOfX, length) => fc.array(patternOf(shareOfX), { minLength: length, maxLength: length });
    fc.assert(
      fc.property(patterns(1, 100), patterns(0, 100), (waivers, asked) => {
        const decisions = waivers.map((pattern, at) => ({
          id: at,
          verdict: 'IMMATERIAL',
          conditions: conditionsOf(pattern, attributes),
        }));
        const review = new Review(plainReview(attributes, { decisions }));
        const named = (pattern) =>
          decisions
            .filter(({ id }) => generalises(waivers[id], pattern))
            .sort((a, b) => a.conditions.length - b.conditions.length)
            .at(-1)?.id;
        expect(asked.map((pattern) => review.judge(pattern).decisionId)).toEqual(asked.map(named));
      }),
      { numRuns: 10 },
    );
  });

  test('name the most specific waiver, and of those the newest', () => {
    const attributes = attributesOf([2, 2, 2]);
    const decisions = [
      [0, ANY, ANY],
      [ANY, 0, ANY],
      [ANY, ANY, ANY],
    ].map((pattern, at) => ({ id: `d${at}`, verdict: 'IMMATERIAL', conditions: conditionsOf(pattern, attributes) }));
    const review = new Review(plainReview(attributes, { decisions }));
    expect(review.judge([0, 0, 0])).toEqual({ status: 'IMMATERIAL', decisionId: 'd1' });
  });
});

describe('feasibility', () => {
  test('is exact under many rules, which are blamed irreducibly', () => {
    const attributes = attributesOf([2, 3, 2, 3, 2, 3]);
    const patterns = allPatterns(attributes).filter((pattern) => levelOf(pattern) <= 2);
    let implied = 0;
    fc.assert(
      fc.property(arbitraryRules(attributes, { maxRules: 30, minClauses: 2 }), (rules) => {
        const review = new Review(plainReview(attributes, { rules }));
        const valid = validRows(attributes, rules);
        expect(review.oracle.contradiction().length > 0).toBe(valid.length === 0);
        if (valid.length === 0) return;
        const allowedBy = (rows, pattern) => rows.some((row) => includes(row, conditionsOf(pattern, attributes)));
        const infeasible = patterns.filter((pattern) => !allowedBy(valid, pattern));
        expect(patterns.filter((pattern) => review.judge(pattern).status === 'INFEASIBLE')).toEqual(infeasible);
        expect(patterns.filter((pattern) => review.rulesAgainst(pattern).length > 0)).toEqual(infeasible);
        for (const pattern of infeasible.slice(0, 4)) {
          const blamed = review.rulesAgainst(pattern).map((at) => rules[at]);
          if (blamed.length > 1) implied++;
          expect(allowedBy(validRows(attributes, blamed), pattern)).toBe(false);
          for (const at of blamed.keys()) {
            expect(allowedBy(validRows(attributes, blamed.toSpliced(at, 1)), pattern)).toBe(true);
          }
        }
      }),
      { numRuns: 80 },
    );
    expect(implied).toBeGreaterThan(20);
  });

  test('follows a chain through attributes that the run lacks', () => {
    const attributes = attributesOf(new Array(40).fill(3));
    const rules = attributes.slice(1).map(({ name }, at) => rule([`a${at}`, ['v0']], [name, ['v0'], true]));
    const review = new Review(plainReview(attributes, { rules, runAttributes: [39, 0] }));
    expect(review.judge([0, 0]).status).toBe('UNREVIEWED');
    expect(review.rulesAgainst([1, 0])).toEqual([...rules.keys()]);
  });

  test('stays exact after more questions than valid combinations are kept for', () => {
    const attributes = attributesOf(new Array(9).fill(3));
    const rules = attributes
      .slice(1)
      .flatMap(({ name }, at) => [rule([`a${at}`, ['v0']], [name, ['v1']]), rule([`a${at}`, ['v2']], [name, ['v2']])])
      .slice(0, 15);
    const { oracle } = new Review(plainReview(attributes, { rules }));
    const rows = allPatterns(attributes.slice(1)).flatMap((rest) =>
      rest.includes(ANY) ? [] : [0, 1, 2].map((code) => [code, ...rest]),
    );
    const valid = validRows(attributes, rules);
    expect(valid.length).toBeGreaterThan(2048);
    expect(rows.filter((row) => oracle.allows(row))).toHaveLength(valid.length);
  });
});

describe('rules and decisions in a version that lacks their words', () => {
  const attributes = attributesOf([2, 2, 2]);
  const statuses = (more) => {
    const review = new Review(plainReview(attributes, more));
    return [0, 1].map((code) => review.judge([code, ANY, ANY]).status);
  };

  test('a rule on a missing attribute does not apply', () => {
    expect(statuses({ rules: [rule(['a0', ['v0']], ['gone', ['x'], true])] })).toEqual(['UNREVIEWED', 'UNREVIEWED']);
  });

  test('a missing value is ignored in a clause, but stops a rule that excepts it', () => {
    expect(statuses({ rules: [rule(['a0', ['v0', 'gone']])] })).toEqual(['INFEASIBLE', 'UNREVIEWED']);
    expect(statuses({ rules: [rule(['a0', ['v0', 'gone'], true])] })).toEqual(['UNREVIEWED', 'UNREVIEWED']);
    expect(statuses({ rules: [rule(['a0', ['v0']], ['a1', ['gone'], true])] })).toEqual(['UNREVIEWED', 'UNREVIEWED']);
  });

  test('a decision on a missing value does not apply', () => {
    const decisions = [{ id: 'd', verdict: 'IMMATERIAL', conditions: [{ attribute: 'a0', value: 'gone' }] }];
    expect(statuses({ decisions })).toEqual(['UNREVIEWED', 'UNREVIEWED']);
  });

  test('rules that leave nothing valid are set aside, and unrelated ones still hold', () => {
    const rules = [
      rule(['a1', attributes[1].values]),
      rule(['a0', ['v0']]),
      rule(['a2', ['v0']]),
      rule(['a2', ['v1']]),
    ];
    expect(statuses({ rules })).toEqual(['INFEASIBLE', 'UNREVIEWED']);
    expect(new Review(plainReview(attributes, { rules })).oracle.rulesSetAside).toEqual([0, 2, 3]);
  });

  test('an empty domain makes nothing infeasible', () => {
    const review = new Review(plainReview(attributesOf([0, 2]), { rules: [rule(['a0', ['v0'], true])] }));
    expect(review.judge([ANY, ANY]).status).toBe('UNREVIEWED');
  });
});

describe('the maximum covered level', () => {
  test('is one below the lowest open pattern, maximal or not', () => {
    fc.assert(
      fc.property(arbitraryCase, fc.option(fc.nat(5), { nil: undefined }), ({ table, threshold, review }, maxLevel) => {
        const cap = Math.min(maxLevel ?? Infinity, review.runAttributes.length);
        const uncovered = judgeNaively(table, review).filter(
          ({ pattern, coverage }) => coverage < threshold && levelOf(pattern) <= cap,
        );
        const open = uncovered.filter(({ status }) => isOpen(status));
        const openMups = open.filter(
          ({ pattern }) => !uncovered.some((other) => other.pattern !== pattern && generalises(other.pattern, pattern)),
        );
        const lowest = (gaps) => Math.min(...gaps.map(({ pattern }) => levelOf(pattern)));
        const lowestOpenMupLevel = openMups.length > 0 ? lowest(openMups) : undefined;
        expect(maxCoveredLevel({ review, table, threshold, maxLevel, lowestOpenMupLevel })).toBe(
          Math.min(cap, lowest(open) - 1),
        );
        expect(new Set(materialGaps(review, table, threshold, maxLevel))).toEqual(
          new Set(
            open
              .filter(({ own }) => own)
              .map(({ conditions, coverage, own }) => ({ conditions, coverage, decisionId: own.id })),
          ),
        );
      }),
      { numRuns: 200 },
    );
  });

  test('counts a material pattern under a waived MUP', () => {
    const attributes = attributesOf([2, 2]);
    const table = tableFromCodes(attributes, [
      [0, 0],
      [0, 1],
    ]);
    const decisions = [
      { id: 'waived', verdict: 'IMMATERIAL', conditions: conditionsOf([1, ANY], attributes) },
      { id: 'kept', verdict: 'MATERIAL', conditions: conditionsOf([1, 0], attributes) },
    ];
    const levelWith = (some) =>
      maxCoveredLevel({ review: plainReview(attributes, { decisions: some }), table, threshold: 1 });
    expect([levelWith(decisions.slice(0, 1)), levelWith(decisions)]).toEqual([2, 1]);
  });
});
