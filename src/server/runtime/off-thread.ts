import { availableParallelism } from 'node:os';
import { isMainThread } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { LacunaError, limitExceeded } from '../../coverage/errors.js';
import { FairQueue } from './fair-queue.js';
import runTask, { type Task, type TaskOutcome } from './run-task.js';
import { describeLimit, settings } from './settings.js';

/** `analysis` is short work that a query waits for. `bulk` is long work, kept apart so that it delays no query. */
type Lane = 'analysis' | 'bulk';

type Remote<Module> = {
  [Name in keyof Module]: Module[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Awaited<Result>>
    : never;
};

type Pool = Piscina<Task, TaskOutcome>;

const THREADS: Record<Lane, number> = {
  analysis: Math.max(4, availableParallelism()),
  bulk: Math.max(2, availableParallelism() - 1),
};

/** The longest that a timer can wait. */
const NEVER = 2 ** 31 - 1;

const pools = new Map<Lane, Pool>();
const retiring = new Set<Pool>();
const analysisQueue = new FairQueue(THREADS.analysis);
let servesRequests = false;

function newPool(lane: Lane): Pool {
  return new Piscina({
    filename: new URL('run-task.js', import.meta.url).href,
    minThreads: 1,
    maxThreads: THREADS[lane],
    idleTimeout: 30_000,
    closeTimeout: NEVER,
    niceIncrement: lane === 'bulk' ? 10 : 0,
    // Tasks are async, and a thread that blocks on Atomics would not collect the shared buffers that it has seen.
    atomics: 'disabled',
    recordTiming: false,
  });
}

const poolFor = (lane: Lane): Pool => pools.get(lane) as Pool;

async function analyseInTime(task: Task): Promise<TaskOutcome> {
  const deadline = new AbortController();
  const timer = setTimeout(() => deadline.abort(), settings().maxAnalysisSeconds * 1000);
  try {
    return await poolFor('analysis').run(task, { signal: deadline.signal });
  } catch (error) {
    if (!deadline.signal.aborted) throw error;
    throw limitExceeded(
      `The answer took more seconds than the limit of ${describeLimit('maxAnalysisSeconds')}. Use a run with fewer MUPs, or simpler rules.`,
    );
  } finally {
    clearTimeout(timer);
  }
}

function dispatch(task: Task, lane: Lane, datasetId: string): Promise<TaskOutcome> {
  if (!servesRequests || !isMainThread) return runTask(task);
  return lane === 'bulk' ? poolFor(lane).run(task) : analysisQueue.run(datasetId, () => analyseInTime(task));
}

/**
 * A module's functions, run on a pool thread in a process that serves requests and in place anywhere else.
 * Arguments and results are copied, except arrays on shared memory.
 */
export function offThread<Module>(module: URL, lane: Lane = 'analysis', datasetId = ''): Remote<Module> {
  return new Proxy({} as Remote<Module>, {
    get:
      (_, name: string) =>
      async (...args: unknown[]) => {
        const outcome = await dispatch({ module: module.href, name, args }, lane, datasetId);
        if ('refusal' in outcome) throw new LacunaError(outcome.refusal.code, outcome.refusal.message);
        return outcome.value;
      },
  });
}

/** As `offThread`, for analysis of a record that belongs to a dataset. Datasets get the threads in turn. */
export function offThreadFor<Module>(module: URL): (record: { readonly datasetId: string }) => Remote<Module> {
  return ({ datasetId }) => offThread(module, 'analysis', datasetId);
}

export function startThreads(): void {
  servesRequests = true;
  for (const lane of ['analysis', 'bulk'] as const) pools.set(lane, newPool(lane));
}

/** Replaces every thread, and with it all that the thread has cached. Tasks that have begun finish first. */
export function renewThreads(): void {
  if (!servesRequests) return;
  for (const pool of pools.values()) {
    retiring.add(pool);
    void pool.close().finally(() => retiring.delete(pool));
  }
  startThreads();
}

export async function stopThreads(): Promise<void> {
  await Promise.all([...pools.values(), ...retiring].map((pool) => pool.destroy()));
}
