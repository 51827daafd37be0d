import { latestErasure } from '../audit/erasure.js';
import { noticeErasure } from '../datasets/forgetting.js';
import { dropOldReceipts } from '../receipts/store.js';
import { log } from '../runtime/log.js';
import type { Services } from './context.js';

const ROUND_MILLISECONDS = 10 * 60_000;

/** What a server must see to even while nobody asks it anything. */
export async function startHousekeeping({ db, notifications, stopping }: Services): Promise<void> {
  const lookForErasure = async (): Promise<void> => noticeErasure(await latestErasure(db));
  const round = async (): Promise<void> => {
    await lookForErasure();
    await dropOldReceipts(db);
  };
  const quietly = (task: () => Promise<void>) => (): Promise<void> =>
    task().catch((error) => log.debug({ error }, 'Housekeeping was put off'));
  const unsubscribe = notifications.on('erasure', quietly(lookForErasure));
  const timer = setInterval(quietly(round), ROUND_MILLISECONDS).unref();
  stopping.addEventListener('abort', () => {
    unsubscribe();
    clearInterval(timer);
  });
  await quietly(round)();
}
