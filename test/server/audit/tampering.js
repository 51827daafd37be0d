import { verifyTrailIn } from '../../../dist/server/audit/verification/trail.js';
import { connect } from '../../../dist/server/db/client.js';

const clients = new Map();

/** One for each database, as a new client costs more than a walk. */
function clientOf(url) {
  if (!clients.has(url)) clients.set(url, connect(url, 1));
  return clients.get(url);
}

export const disconnect = () => Promise.all([...clients.values()].map((db) => db.$disconnect()));

/** From a database's URL, or from within a tampering. */
export const readEvents = (from) => (from.tx ?? clientOf(from)).auditEvent.findMany({ orderBy: { sequence: 'asc' } });

/**
 * The verdict on a trail that its database's owner has changed, with triggers and foreign keys switched off. The change
 * is then rolled back. `tamper` is SQL, or is given a function that runs SQL.
 */
export async function afterTampering(url, tamper, saved = []) {
  const rollBack = new Error('Rolled back');
  let verdict;
  await clientOf(url)
    .$transaction(async (tx) => {
      const run = Object.assign((sql, values = []) => tx.$executeRawUnsafe(sql, ...values), { tx });
      await run('SET LOCAL session_replication_role = replica');
      await (typeof tamper === 'string' ? run(tamper) : tamper(run));
      verdict = await verifyTrailIn(tx, saved);
      throw rollBack;
    })
    .catch((error) => {
      if (error !== rollBack) throw error;
    });
  return verdict;
}
