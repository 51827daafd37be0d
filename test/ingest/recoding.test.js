import { recodedAttributes } from '../../src/ingest/values/recoding.js';

const other = (...values) => ({ groups: [{ label: 'Other', values }] });
const changed = (before, after) =>
  recodedAttributes([{ name: 'a', ...before }, { name: 'gone' }], [{ name: 'a', ...after }]);

test.each([
  [
    'default labels written out',
    { bins: { cuts: [40] } },
    { bins: { cuts: [40], labels: ['under 40', '40 and over'] } },
  ],
  ['a width that gave the same cuts', { bins: { cuts: [40] } }, { bins: { cuts: [40], width: 40 } }],
  ['a group that lists its own label', other('Asian'), other('Other', 'Asian')],
  ['a group of its label alone', {}, other('Other')],
  ['another order or spelling', other('Asian', 'Native'), other('NATIVE', 'Asian')],
  ['another column and declared values', {}, { column: 'b', values: ['x'] }],
])('%s: no change', (_, before, after) => {
  expect([changed(before, after), changed(after, before)]).toEqual([[], []]);
});

test.each([
  [
    'other cuts under the same labels',
    { bins: { cuts: [40], labels: ['a', 'b'] } },
    { bins: { cuts: [41], labels: ['a', 'b'] } },
  ],
  ['other labels', { bins: { cuts: [40] } }, { bins: { cuts: [40], labels: ['young', 'old'] } }],
  ['one more value in a group', other('Asian'), other('Asian', 'Native')],
  ['no bins', { bins: { cuts: [40] } }, {}],
])('%s: a change', (_, before, after) => {
  expect([changed(before, after), changed(after, before)]).toEqual([['a'], ['a']]);
});
