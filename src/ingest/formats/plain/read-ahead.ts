import type { Passage } from '../../text/text-file.js';
import { type BlockCounters, startBlockThreads } from './block-threads.js';
import type { CountedBlock } from './count-block.js';
import type { RowShape } from './kernel.js';

export interface Block {
  readonly passages: readonly Passage[];
  readonly counted?: CountedBlock;
}

/** Has other threads count blocks of a long text before their turn. Whatever they fail at comes uncounted. */
export class ReadAhead {
  /** A shorter text is counted before a thread has started. */
  static readonly shortestText = 2 ** 22;
  static readonly startCounters = startBlockThreads;

  private started?: Promise<BlockCounters | undefined>;
  private ready?: BlockCounters;
  private isStopped = false;

  constructor(private readonly shape: RowShape) {}

  /** For when counting ahead is of no more use. */
  stop(): void {
    this.isStopped = true;
  }

  /** In the order of the text. */
  async *blocksOf(passages: AsyncIterable<Passage>): AsyncGenerator<Block> {
    const ahead: Promise<Block>[] = [];
    let open: Passage[] = [];
    let [openLength, length] = [0, 0];
    let failure: { error: unknown } | undefined;
    try {
      try {
        for await (const passage of passages) {
          if ((length += passage.text.length) >= ReadAhead.shortestText) this.started ??= this.start();
          open.push(passage);
          if ((openLength += passage.text.length) < (this.counters?.blockLength ?? 0)) continue;
          ahead.push(this.count(open));
          [open, openLength] = [[], 0];
          while (ahead.length > (this.counters?.blocksAhead ?? 0)) yield ahead.shift() as Promise<Block>;
        }
      } catch (error) {
        // A fault in an earlier line comes first.
        failure = { error };
      }
      if (open.length > 0) ahead.push(this.count(open));
      yield* ahead;
    } finally {
      void this.started?.then((counters) => counters?.end());
    }
    if (failure) throw failure.error;
  }

  private get counters(): BlockCounters | undefined {
    return this.isStopped ? undefined : this.ready;
  }

  /** The reader goes on alone until a thread has answered. */
  private async start(): Promise<BlockCounters | undefined> {
    const counters = await ReadAhead.startCounters().catch(() => undefined);
    counters?.countBlock({ shape: this.shape, texts: [] }).then(
      () => (this.ready = counters),
      () => this.stop(),
    );
    return counters;
  }

  private async count(passages: readonly Passage[]): Promise<Block> {
    const { counters, shape } = this;
    if (!counters || counters.isBusy()) return { passages };
    const counted = await counters
      .countBlock({ shape, texts: passages.map(({ text }) => text) })
      .catch(() => undefined);
    if (!counted) this.stop();
    return { passages, counted };
  }
}
