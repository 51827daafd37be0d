import { connect, type Database } from '../db/client.js';
import { migrate } from '../db/migrate.js';
import { Notifications } from '../db/notifications.js';
import { settings } from '../runtime/settings.js';
import type { Lifetime } from './lifetime.js';

export async function openConnections(
  databaseUrl: string,
  { onStop }: Lifetime,
): Promise<{ db: Database; notifications: Notifications }> {
  await migrate(databaseUrl);
  const db = connect(databaseUrl, settings().databaseConnections);
  onStop(() => db.$disconnect());
  const notifications = new Notifications(databaseUrl);
  onStop(() => notifications.close());
  return { db, notifications };
}
