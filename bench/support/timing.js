import { existsSync, readFileSync } from 'node:fs';

/** The milliseconds that `work` takes, and what it gives. */
export async function timed(work) {
  const started = performance.now();
  const value = await work();
  return { milliseconds: performance.now() - started, value };
}

export function percentile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.max(0, Math.ceil(share * values.length) - 1)];
}

/** On Linux maxRSS starts at the parent's size, so the kernel's own figure for this process comes first. */
export function peakBytes() {
  const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
}
