import { datasetsChangedIn } from '../audit/chain.js';
import { badInput, conflict, LacunaError } from '../../coverage/errors.js';
import type { Database, Transaction } from '../db/client.js';
import type { Receipt } from '../db/generated/client.js';
import { Turns } from '../runtime/turns.js';
import { Sealing } from './sealing.js';
import { ANSWER, keepAnswer, lockReceipts } from './store.js';

/** `REFUSED`: it holds a refusal. `PASSING`: it holds a fault that may pass, so a repeat deserves a new answer. */
export type Verdict = 'COMPLETE' | 'REFUSED' | 'PASSING';

type Work = (tx: Transaction) => Promise<unknown>;
type TransactionOptions = Parameters<Database['$transaction']>[1];

const turns = new Turns();
const requestOfDb = new WeakMap<Database, RepeatableRequest>();

/**
 * A request with an Idempotency-Key. Each transaction on its `db` commits together with a receipt that holds its result,
 * and a repeat is handed that result without running the transaction. So code that writes needs to know nothing of
 * this, and a request that was cut off between two changes goes on from where it stopped.
 */
export class RepeatableRequest {
  readonly db: Database;
  private readonly sealing: Sealing;
  private content?: string;
  private receipts: Receipt[] = [];
  private part = 'request';
  private stepsInPart = 0;
  private readonly stepsTaken = new Set<string>();
  private cutShort = false;

  constructor(
    private readonly plainDb: Database,
    apiSecret: string,
    idempotencyKey: string,
    private readonly erasureAtStart: number,
  ) {
    if (!/^[\x20-\x7e]{1,255}$/.test(idempotencyKey)) {
      throw badInput('Idempotency-Key must be 1 to 255 printable ASCII characters. A random UUID will do.');
    }
    this.sealing = new Sealing(apiSecret, idempotencyKey);
    const transact = this.transact.bind(this);
    this.db = new Proxy(plainDb, { get: (db, name) => (name === '$transaction' ? transact : Reflect.get(db, name)) });
    requestOfDb.set(this.db, this);
  }

  /** What an earlier try of the present part saved last, for code that would do costly work before its transaction. */
  static savedBefore<Result>(db: Database): Result | undefined {
    return requestOfDb.get(db)?.replayPart();
  }

  /** The first answer to a request with this `content`, which `produce` makes unless it is kept already. */
  answer<Answer>(
    content: object,
    produce: () => Promise<Answer>,
    judge: (answer: Answer) => Verdict = () => 'COMPLETE',
  ): Promise<Answer> {
    this.content = this.sealing.digestOf(content);
    return turns.take(this.sealing.request, async () => {
      await this.readReceipts(this.plainDb);
      // A repeat in another process may commit meanwhile, and make a check fail. The second try finds its receipts.
      for (let tries = 0; tries < 2; tries++) {
        const kept = this.receiptOf(ANSWER);
        if (kept) return this.open<Answer>(kept);
        this.stepsTaken.clear();
        this.beginPart('request');
        const [outcome] = await Promise.allSettled([produce()]);
        const failed = outcome.status === 'rejected';
        const verdict = failed ? (outcome.reason instanceof LacunaError ? 'REFUSED' : 'PASSING') : judge(outcome.value);
        if (verdict === 'REFUSED' && (await this.missedASavedStep())) continue;
        if (failed) throw outcome.reason;
        return verdict === 'PASSING' ? outcome.value : this.keep(outcome.value);
      }
      const kept = this.receiptOf(ANSWER);
      if (kept) return this.open<Answer>(kept);
      throw conflict(
        'This request was carried out before. Its answer was lost, and too much has changed to make it again. The audit trail shows what it did.',
      );
    });
  }

  /** Each mutation of a request counts its transactions apart. */
  beginPart(name: string): void {
    this.part = name;
    this.stepsInPart = 0;
  }

  /** For an answer that stopped waiting early: a repeat should wait in its turn. */
  markCutShort(): void {
    this.cutShort = true;
  }

  private get nextStep(): string {
    return `${this.part}#${this.stepsInPart}`;
  }

  private advance(): void {
    this.stepsTaken.add(this.nextStep);
    this.stepsInPart++;
  }

  private replayPart<Result>(): Result | undefined {
    let last: Receipt | undefined;
    for (let next; (next = this.receiptOf(this.nextStep)); this.advance()) last = next;
    return last && this.open(last);
  }

  private async transact(work: Work, options?: TransactionOptions): Promise<unknown> {
    if (this.content === undefined) throw new Error('A change must be made inside RepeatableRequest.answer.');
    const step = this.nextStep;
    const result = await this.plainDb.$transaction(async (tx) => {
      await lockReceipts(tx, this.sealing.request);
      await this.readReceipts(tx);
      const earlier = this.receiptOf(step);
      if (earlier) return this.open(earlier);
      const value = await work(tx);
      await tx.receipt.createMany({ data: this.newReceipt(step, value, datasetsChangedIn(tx)) });
      return value;
    }, options);
    this.advance();
    return result;
  }

  private async keep<Answer>(answer: Answer): Promise<Answer> {
    if (this.stepsTaken.size === 0 || this.cutShort) return answer;
    // The change is saved, and a repeat can make the answer again, so a failure to keep it is not the client's concern.
    const first = await keepAnswer(this.plainDb, this.newReceipt(ANSWER, answer), this.erasureAtStart).catch(
      () => null,
    );
    return first ? this.open(first) : answer;
  }

  private async missedASavedStep(): Promise<boolean> {
    await this.readReceipts(this.plainDb);
    return this.receipts.some(({ step }) => !this.stepsTaken.has(step));
  }

  private async readReceipts(tx: Transaction): Promise<void> {
    this.receipts = await tx.receipt.findMany({ where: { request: this.sealing.request } });
    if (this.receipts.some(({ content }) => content === null)) {
      throw conflict('This Idempotency-Key was used to change a dataset that has since been erased. Nothing was done.');
    }
    if (this.receipts.some(({ content }) => content !== this.content)) {
      throw conflict(
        'This Idempotency-Key was used for a request with other content. Give each new request a new key.',
      );
    }
  }

  private receiptOf(step: string): Receipt | undefined {
    return this.receipts.find((receipt) => receipt.step === step);
  }

  private newReceipt(step: string, value: unknown, datasetNames: string[] = []): Receipt {
    const { request } = this.sealing;
    const sealed = this.sealing.seal(value);
    return { request, step, content: this.content ?? null, sealed, datasetNames, createdAt: new Date() };
  }

  private open<Value>({ sealed }: Receipt): Value {
    return this.sealing.open(sealed as Uint8Array);
  }
}
