import { availableParallelism } from 'node:os';
import { isMainThread } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { LacunaError, limitExceeded } from '../../coverage/errors.js';
import runTask, { type Task, type TaskOutcome } from './run-task.js';
import { describeLimit, settings } from './settings.js';

/** `analysis` is short work that a query waits for. `bulk` is long work, kept apart so that it delays no query. */
type Lane = 'analysis' | 'bulk';

type Remote<Module> = {
  [Name in keyof Module]: Module[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Awaited<Result>>
    : never;
};

const pools: Partial<Record<Lane, Piscina<Task, TaskOutcome>>> = {};
let servesRequests = false;

function poolFor(lane: Lane): Piscina<Task, TaskOutcome> {
  return (pools[lane] ??= new Piscina({
    filename: new URL('run-task.js', import.meta.url).href,
    minThreads: 1,
    maxThreads: lane === 'analysis' ? Math.max(4, availableParallelism()) : Math.max(2, availableParallelism() - 1),
    idleTimeout: 30_000,
    niceIncrement: lane === 'bulk' ? 10 : 0,
    // Tasks are async, and a thread that blocks on Atomics would not collect the shared buffers that it has seen.
    atomics: 'disabled',
    recordTiming: false,
  }));
}

async function dispatch(task: Task, lane: Lane): Promise<TaskOutcome> {
  if (!servesRequests || !isMainThread) return runTask(task);
  if (lane === 'bulk') return poolFor(lane).run(task);
  const deadline = new AbortController();
  const timer = setTimeout(() => deadline.abort(), settings().maxAnalysisSeconds * 1000);
  try {
    return await poolFor(lane).run(task, { signal: deadline.signal });
  } catch (error) {
    if (!deadline.signal.aborted) throw error;
    throw limitExceeded(
      `The answer took more seconds than the limit of ${describeLimit('maxAnalysisSeconds')}. Use a run with fewer MUPs, or simpler rules.`,
    );
  } finally {
    clearTimeout(timer);
  }
}

/**
 * A module's functions, run on a pool thread in a process that serves requests and in place anywhere else.
 * Arguments and results are copied, except arrays on shared memory.
 */
export function offThread<Module>(module: URL, lane: Lane = 'analysis'): Remote<Module> {
  return new Proxy({} as Remote<Module>, {
    get:
      (_, name: string) =>
      async (...args: unknown[]) => {
        const outcome = await dispatch({ module: module.href, name, args }, lane);
        if ('refusal' in outcome) throw new LacunaError(outcome.refusal.code, outcome.refusal.message);
        return outcome.value;
      },
  });
}

export function startThreads(): void {
  servesRequests = true;
  poolFor('analysis');
  poolFor('bulk');
}

export async function stopThreads(): Promise<void> {
  await Promise.all(Object.values(pools).map((pool) => pool.destroy()));
}
