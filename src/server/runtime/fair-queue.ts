interface Owner {
  running: number;
  readonly waiting: (() => void)[];
}

/**
 * Shares some slots between owners. A free slot goes to the waiting owner that has the fewest, and no owner takes the
 * last one, so an owner with any amount of work queued cannot hold up another.
 */
export class FairQueue {
  /** Those that were served longest ago come first. */
  private readonly owners = new Map<string, Owner>();
  private running = 0;

  constructor(private readonly slots: number) {}

  async run<Result>(name: string, work: () => Promise<Result>): Promise<Result> {
    const owner = this.owners.get(name) ?? { running: 0, waiting: [] };
    this.owners.set(name, owner);
    await new Promise<void>((start) => {
      owner.waiting.push(start);
      this.startNext();
    });
    try {
      return await work();
    } finally {
      this.running--;
      if (--owner.running + owner.waiting.length === 0) this.owners.delete(name);
      this.startNext();
    }
  }

  private startNext(): void {
    if (this.running === this.slots) return;
    let next: [string, Owner] | undefined;
    for (const [name, owner] of this.owners) {
      if (owner.waiting.length > 0 && owner.running < (next?.[1].running ?? this.slots - 1)) next = [name, owner];
    }
    if (!next) return;
    const [name, owner] = next;
    this.owners.delete(name);
    this.owners.set(name, owner);
    this.running++;
    owner.running++;
    owner.waiting.shift()?.();
  }
}
