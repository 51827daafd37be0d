/** Lets the tasks that share a name run one after another, within this process. */
export class Turns {
  private readonly lastInLine = new Map<string, Promise<unknown>>();

  async take<Result>(name: string, task: () => Promise<Result>): Promise<Result> {
    const turn = (this.lastInLine.get(name) ?? Promise.resolve()).then(task, task);
    this.lastInLine.set(name, turn);
    try {
      return await turn;
    } finally {
      if (this.lastInLine.get(name) === turn) this.lastInLine.delete(name);
    }
  }
}
