import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { tableFile } from './workloads.js';

export const METHOD_NAMES = {
  AUTO: '`AUTO`',
  PATTERN_BREAKER: 'Pattern-Breaker',
  PATTERN_COMBINER: 'Pattern-Combiner',
  DEEP_DIVER: 'DeepDiver',
  APRIORI: 'Apriori',
  NAIVE: 'Naive',
  AUTO_ONE_THREAD: '`AUTO`, one thread',
  dense: 'Dense',
  wide: 'Wide',
  merging: 'Merging',
  sparse: 'Sparse',
};

const START_UP_SECONDS = 0.5;
const script = fileURLToPath(new URL('timed-search.js', import.meta.url));

/**
 * Times one method in a process of its own, from counts in memory to MUPs stored and sorted. `first` is the first
 * search, with nothing compiled yet, and `warm` the median of the repeats that start within `repeatSeconds`.
 * Where there is no time, `failure` says why.
 */
export async function measure({ table, threshold, maxLevel }, method, { capSeconds, repeatSeconds }) {
  const request = JSON.stringify({ file: await tableFile(table), method, threshold, maxLevel, repeatSeconds });
  const { stdout, stderr, status, error } = spawnSync(process.execPath, [script, request], {
    encoding: 'utf8',
    timeout: Math.ceil(1000 * (capSeconds + START_UP_SECONDS)),
    killSignal: 'SIGKILL',
  });
  const isOutOfMemory = /heap out of memory|maximum size exceeded/.test(stderr);
  if (status !== 0 && error?.code !== 'ETIMEDOUT' && !isOutOfMemory) throw new Error(`${method} failed:\n${stderr}`);
  const [first, ...repeats] = stdout.split('\n').filter(Boolean).map(JSON.parse);
  if (!first) return { failure: isOutOfMemory ? 'out of memory' : `> ${capSeconds} s` };
  if (first.refused) return { failure: 'refused' };
  if (repeats.some(({ mups }) => mups !== first.mups)) throw new Error(`${method} gave two different answers.`);
  const warm = repeats.map(({ seconds }) => seconds).sort((a, b) => a - b)[repeats.length >> 1];
  return { first: first.seconds, warm, mups: first.mups, peakBytes: first.peakBytes, path: first.path };
}

export const secondsOf = ({ first, warm }) => warm ?? first;
