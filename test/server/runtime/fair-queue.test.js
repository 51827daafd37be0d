import { setImmediate as nextTurn } from 'node:timers/promises';
import { FairQueue } from '../../../src/server/runtime/fair-queue.js';

/** A queue whose tasks end only when told to. `running` names those that have started and not ended. */
function heldQueue(slots) {
  const queue = new FairQueue(slots);
  const ends = new Map();
  return {
    running: () => [...ends.keys()],
    async add(...tasks) {
      for (const task of tasks) void queue.run(task[0], () => new Promise((end) => ends.set(task, end)));
      await nextTurn();
    },
    async end(task) {
      ends.get(task)();
      ends.delete(task);
      await nextTurn();
    },
  };
}

test('one owner leaves a slot for the others, however much it has queued', async () => {
  const queue = heldQueue(3);
  await queue.add('a1', 'a2', 'a3', 'a4');
  expect(queue.running()).toEqual(['a1', 'a2']);
  await queue.add('b1');
  expect(queue.running()).toEqual(['a1', 'a2', 'b1']);
  await queue.end('b1');
  await queue.end('a1');
  expect(queue.running()).toEqual(['a2', 'a3']);
});

test('a free slot goes to the owner that has the fewest, and then in turn', async () => {
  const queue = heldQueue(3);
  await queue.add('a1', 'a2', 'a3', 'b1', 'b2', 'c1', 'c2', 'd1');
  const started = [];
  for (const task of ['a1', 'c1', 'a2', 'b1', 'd1']) {
    await queue.end(task);
    started.push(queue.running().at(-1));
  }
  expect(started).toEqual(['c1', 'd1', 'a3', 'b2', 'c2']);
});

test('a task that fails frees its slot', async () => {
  const queue = new FairQueue(2);
  await expect(queue.run('a', () => Promise.reject(new Error('No')))).rejects.toThrow('No');
  expect(await queue.run('a', async () => 1)).toBe(1);
});
