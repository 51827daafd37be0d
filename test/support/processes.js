import { eventually } from './actions.js';

export function isAlive(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** The id of the process that a server or worker gave a job to, on its `attempt`-th try. */
export function jobPid({ output }, id, attempt = 1) {
  const starts = () =>
    output.stderr
      .split('\n')
      .slice(0, -1)
      .filter((line) => line.includes(id) && line.includes('Job started'));
  return eventually(() => JSON.parse(starts()[attempt - 1] ?? '{}').jobPid);
}
