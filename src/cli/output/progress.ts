import type { OnProgress } from '../../library/types.js';

const BAR_WIDTH = 24;
const CLEAR_LINE = '\r\x1b[K';
/** Work that ends sooner than this shows no bar. */
const REDRAW_MILLISECONDS = 100;

function lineOf(label: string, share: number, milliseconds: number): string {
  const bar = '█'.repeat(Math.round(Math.min(share, 1) * BAR_WIDTH)).padEnd(BAR_WIDTH, '░');
  return `${label} ${bar} ${share < 1 ? `${Math.floor(share * 100)}%` : 'finishing'}  ${Math.floor(milliseconds / 1000)} s`;
}

const canDraw = (): boolean => process.stderr.isTTY && process.env.TERM !== 'dumb';

/** Makes way for a line of text. The bar comes back below it. */
export function clearProgress(): void {
  if (canDraw()) process.stderr.write(CLEAR_LINE);
}

/** Shows a bar on stderr, if that is a terminal. Reports draw it too, since no timer fires during blocking work. */
export async function withProgress<T>(label: string, work: (onProgress: OnProgress) => Promise<T>): Promise<T> {
  const { stderr } = process;
  if (!canDraw()) return work(() => undefined);
  const started = performance.now();
  let drawn = started;
  let share: number | undefined;
  function draw(): void {
    const now = performance.now();
    if (share === undefined || now - drawn < REDRAW_MILLISECONDS) return;
    drawn = now;
    stderr.write(CLEAR_LINE + lineOf(label, share, now - started).slice(0, (stderr.columns || 80) - 1));
  }
  const clock = setInterval(draw, 1000);
  try {
    return await work((reported) => {
      share = reported;
      draw();
    });
  } finally {
    clearInterval(clock);
    if (drawn > started) stderr.write(CLEAR_LINE);
  }
}
