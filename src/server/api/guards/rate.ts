import { RateLimiterMemory, type RateLimiterRes } from 'rate-limiter-flexible';
import { authenticate, type Caller } from '../../access/authenticate.js';
import { LacunaError } from '../../../coverage/errors.js';
import { describeLimit, settings } from '../../runtime/settings.js';
import type { Services } from '../context.js';
import { RateLimited } from '../errors.js';

let limiter: RateLimiterMemory | undefined;

async function countRequest(client: string): Promise<void> {
  limiter ??= new RateLimiterMemory({ points: settings().maxRequestsPerMinute, duration: 60 });
  await limiter.consume(client).catch(({ msBeforeNext }: RateLimiterRes) => {
    const seconds = Math.ceil(msBeforeNext / 1000);
    throw new RateLimited(
      `More requests in a minute than the limit of ${describeLimit('maxRequestsPerMinute')}. Wait ${seconds} s.`,
      seconds,
    );
  });
}

/** Authenticates a request and counts it against its key or, if it has no good key, against its address. */
export async function admit({ db, serverKey }: Services, authorization: unknown, address?: string): Promise<Caller> {
  const caller = await authenticate(db, authorization, serverKey).catch(async (error) => {
    if (error instanceof LacunaError) await countRequest(`address:${address}`);
    throw error;
  });
  await countRequest(`key:${caller.key.id}`);
  return caller;
}
