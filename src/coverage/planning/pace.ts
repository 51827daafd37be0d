import { limitExceeded } from '../errors.js';
import type { Clock } from './means.js';
import type { PlanRequest } from './types.js';

/** A plan may come a second after its limit. Some of that is kept for the step that is under way. */
const GRACE_SECONDS = 0.8;
/** A first plan, and then its description and re-check, each take about this many times as long as the listing. */
const [FIRST_PLAN, FINISH] = [1, 1];
/** The share of progress at which the targets are listed, and at which the re-check starts. */
const [LISTED, SOLVED] = [0.05, 0.95];

/** Keeps one plan within its time limit, and reports its progress. GREEDY has no limit. */
export class Pace {
  /** When the search must end, so that there is time left to describe and re-check the plan. */
  deadline = Infinity;
  private readonly started: number;
  private readonly limit: number;
  private listed?: { at: number; seconds: number };
  private reported = 0;

  constructor(
    { method, timeLimitSeconds }: PlanRequest,
    private readonly realClock: Clock,
    private readonly onProgress?: (share: number) => void,
  ) {
    this.started = realClock();
    this.limit = method === 'GREEDY' ? Infinity : timeLimitSeconds;
  }

  /** Reading it also reports progress. */
  readonly clock: Clock = () => {
    const now = this.realClock();
    if (this.listed && now < this.deadline)
      this.reportSearch((now - this.listed.at) / (this.deadline - this.listed.at));
    return now;
  };

  /** For work without which there is no plan, with the share of it done. Fails once the limit cannot be kept. */
  readonly persist = (share: number): void => {
    if (this.limit === Infinity) return this.listed && this.reportSearch(share);
    if (this.listed) this.report(LISTED * (1 + share));
    const spent = this.realClock() - this.started;
    const finish = FINISH * (this.listed?.seconds ?? 0);
    if (spent + finish <= this.limit + GRACE_SECONDS) return;
    const before = this.listed?.seconds ?? 0;
    const whole = before + (spent - before) / Math.max(share, 0.02);
    const needed = this.listed ? whole + finish : whole * (1 + FIRST_PLAN + FINISH);
    throw limitExceeded(
      `This plan needs about ${Math.ceil(1.25 * Math.max(needed, spent))} seconds, and its time limit is ${this.limit}. ` +
        'Raise the time limit, or choose a smaller goal.',
    );
  };

  markListed(): void {
    this.persist(1);
    const at = this.realClock();
    const seconds = at - this.started;
    this.listed = { at, seconds };
    this.deadline = this.started + 0.98 * this.limit - FINISH * seconds;
    this.report(LISTED);
  }

  markSolved(): void {
    this.report(SOLVED);
  }

  report(share: number): void {
    if (share >= this.reported + 0.005 || share === 1) this.onProgress?.((this.reported = share));
  }

  private reportSearch(share: number): void {
    this.report(LISTED + share * (SOLVED - LISTED));
  }
}
