import { parentPort } from 'node:worker_threads';
import { type CountingJob, doCountingTasks } from '../../coverage/search/auto/wide-counting.js';

export interface CountingRequest {
  readonly job: CountingJob;
  readonly thread: number;
}

// Each request is answered, in order, with the number of tasks done.
parentPort?.on('message', ({ job, thread }: CountingRequest) => parentPort?.postMessage(doCountingTasks(job, thread)));
