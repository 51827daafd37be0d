import { migrate } from '../db/migrate.js';
import { Notifications } from '../db/notifications.js';
import type { Lifetime } from './lifetime.js';

export async function migrateAndListen(databaseUrl: string, { onStop }: Lifetime): Promise<Notifications> {
  await migrate(databaseUrl);
  const notifications = new Notifications(databaseUrl);
  onStop(() => notifications.close());
  return notifications;
}
