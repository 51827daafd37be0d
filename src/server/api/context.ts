import { limitExceeded } from '../../coverage/errors.js';
import type { Database } from '../db/client.js';
import type { ApiKey } from '../db/generated/client.js';
import type { Notifications } from '../db/notifications.js';
import { Scope } from '../db/scope.js';
import type { RepeatableRequest } from '../receipts/repeatable-request.js';
import { describeLimit, settings } from '../runtime/settings.js';

/** What all of a server's requests share. */
export interface Services {
  readonly db: Database;
  readonly databaseUrl: string;
  readonly notifications: Notifications;
  readonly serverKey: ApiKey;
  /** Fires when the server starts to stop. */
  readonly stopping: AbortSignal;
}

/** One authenticated request. */
export class Context extends Scope {
  private items = 0;

  /**
   * `signal` fires when waiting has lost its point: the client has gone, or the server is stopping.
   * `repeatable` is there if the request has an Idempotency-Key.
   */
  constructor(
    readonly services: Services,
    readonly key: ApiKey,
    readonly signal: AbortSignal,
    readonly repeatable?: RepeatableRequest,
  ) {
    super(repeatable?.db ?? services.db, true, key.datasetIds.length > 0 ? new Set(key.datasetIds) : undefined);
  }

  get notifications(): Notifications {
    return this.services.notifications;
  }

  /** A query's cost is only an estimate, so the items of its answer are counted too. */
  spend(items: number): void {
    this.items += items;
    if (this.items <= settings().maxResultItems) return;
    throw limitExceeded(
      `The answer has more list items than the limit of ${describeLimit('maxResultItems')}. Ask for smaller pages.`,
    );
  }

  /** For each event of a subscription, which is an answer of its own. */
  startOver(): void {
    this.items = 0;
    this.refresh();
  }
}
