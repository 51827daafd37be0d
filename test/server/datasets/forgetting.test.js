import { forgetOnErasure, noticeErasure } from '../../../dist/server/datasets/forgetting.js';
import { keptOnceFinal, Scope } from '../../../dist/server/db/scope.js';
import { keep, recall, remember } from '../../../dist/server/runtime/cache.js';

test('word of a new erasure empties the caches once, and what was being read meanwhile is not kept', async () => {
  let emptied = 0;
  forgetOnErasure(() => emptied++);
  noticeErasure(4);
  keep('kept', 'a value');
  noticeErasure(4);
  expect(recall('kept')).toBe('a value');

  let finish;
  const slowRead = new Promise((resolve) => (finish = resolve));
  const reads = [remember('computed', () => slowRead), keptOnceFinal('row', () => slowRead)(new Scope(), 1)];
  for (const sequence of [9, 4, 9]) noticeErasure(sequence);
  finish({ id: 1 });
  await Promise.all(reads);
  expect([emptied, ...['kept', 'computed', 'row:1'].map(recall)]).toEqual([1, undefined, undefined, undefined]);
});
