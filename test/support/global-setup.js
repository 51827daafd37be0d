import { startTemporaryPostgres } from './postgres.js';

/** One Postgres serves every test file. Set LACUNA_TEST_POSTGRES_URL to test against your own instead. */
export default async function setup() {
  if (process.env.LACUNA_TEST_POSTGRES_URL) return;
  globalThis.testPostgres = await startTemporaryPostgres();
  process.env.LACUNA_TEST_POSTGRES_URL = globalThis.testPostgres.url;
}
