import { sameSettings, settingDifferences } from '../../src/coverage/same-settings.js';

const base = { attributes: ['sex', 'age'], threshold: 30, thresholdRate: null, maxLevel: null };

test.each([
  ['attributes in another order', { attributes: ['age', 'sex'] }],
  ['a cap that caps nothing', { maxLevel: 2 }],
  ['settings that are absent, not null', { thresholdRate: undefined, maxLevel: undefined }],
])('%s make no difference', (_, change) => {
  expect(sameSettings(base, { ...base, ...change })).toBe(true);
});

test('one rate is one setting, whatever threshold it gives', () => {
  expect(sameSettings({ ...base, thresholdRate: 0.01 }, { ...base, threshold: 45, thresholdRate: 0.01 })).toBe(true);
});

test.each([
  [{ attributes: ['sex'] }, 'attributes (["age","sex"] against ["sex"])'],
  [{ threshold: 10 }, 'threshold (30 against 10)'],
  [{ thresholdRate: 0.01 }, 'threshold (30 against a rate of 0.01)'],
  [{ maxLevel: 1 }, 'maxLevel (none against 1)'],
  [{ maxLevel: 0 }, 'maxLevel (none against 0)'],
])('%j is a difference', (change, text) => {
  expect(settingDifferences(base, { ...base, ...change })).toEqual([text]);
  expect(sameSettings(base, { ...base, ...change })).toBe(false);
});
