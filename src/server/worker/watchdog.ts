// A thread of the job process, since that process's main thread may compute for minutes without a pause.
import { writeSync } from 'node:fs';
import { workerData } from 'node:worker_threads';
import { OUT_OF_MEMORY } from './messages.js';

const { maxBytes, parent }: { maxBytes: number; parent: number } = workerData;

setInterval(() => {
  const orphaned = process.ppid !== parent;
  if (!orphaned && process.memoryUsage.rss() <= maxBytes) return;
  if (!orphaned) writeSync(1, OUT_OF_MEMORY);
  process.kill(process.pid, 'SIGKILL');
}, 50);
