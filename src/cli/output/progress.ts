import type { OnProgress } from '../../library/types.js';

const BAR_WIDTH = 24;
const CLEAR_LINE = '\r\x1b[K';
/** Work that ends sooner than this shows no bar. */
const REDRAW_MILLISECONDS = 100;

/** Shows a bar on stderr, if that is a terminal, while the work lasts. It needs no timer, so blocking work can draw. */
export async function withProgress<T>(label: string, work: (onProgress: OnProgress) => Promise<T>): Promise<T> {
  const { stderr } = process;
  if (!stderr.isTTY || process.env.TERM === 'dumb') return work(() => undefined);
  const started = performance.now();
  let drawn = started;
  try {
    return await work((share) => {
      const now = performance.now();
      if (now - drawn < REDRAW_MILLISECONDS) return;
      drawn = now;
      const bar = '█'.repeat(Math.round(Math.min(share, 1) * BAR_WIDTH)).padEnd(BAR_WIDTH, '░');
      const line = `${label} ${bar} ${Math.floor(share * 100)}%  ${Math.floor((now - started) / 1000)} s`;
      stderr.write(CLEAR_LINE + line.slice(0, (stderr.columns || 80) - 1));
    });
  } finally {
    if (drawn > started) stderr.write(CLEAR_LINE);
  }
}
