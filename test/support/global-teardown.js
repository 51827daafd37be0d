export default async function teardown() {
  if (!globalThis.testPostgres) return;
  await globalThis.testPostgres.stop();
  // In watch mode, the next round starts another.
  delete process.env.LACUNA_TEST_POSTGRES_URL;
}
