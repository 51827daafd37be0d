// Every kind of change, for the tests that must hold for all of them.
import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { buildSchema } from 'graphql';
import { withParameter } from '../../dist/server/db/url.js';
import { where } from '../support/actions.js';
import { query } from '../support/postgres.js';
import { clientOf } from '../support/server.js';

export const schema = buildSchema(readFileSync(new URL('../../schema.graphql', import.meta.url), 'utf8'));

export const mutationOf = (name, fields) =>
  `mutation ($input: ${schema.getMutationType().getFields()[name].args[0].type}) { ${name}(input: $input) { ${fields} } }`;

/** The payload. */
export const mutate = async (client, name, input, fields = '__typename') =>
  (await client.graphql(mutationOf(name, fields), { input }))[name];

/** A client that sends one Idempotency-Key with all that it does. */
export function withIdempotencyKey({ url, key }, idempotencyKey = randomUUID()) {
  return clientOf(url, key, { 'idempotency-key': idempotencyKey });
}

/** A client with a new key, which may have `datasets` and `expiresAt`. */
export async function keyFor(server, input) {
  const { secret } = await mutate(server, 'apiKeyCreate', { name: randomUUID(), ...input }, 'secret');
  return clientOf(server.url, secret);
}

/**
 * Makes a dataset with every kind of record, and gives their ids. `word` is in its former name, its values and all of
 * its text. `change` is called as `mutate` is.
 */
export async function fillDataset(client, name, word, change = mutate) {
  const dataset = `${word} draft`;
  const make = async (mutation, input, fields) => Object.values(await change(client, mutation, input, fields))[0];
  const [a, x] = [`${word}_column`, `${word}_value`];
  const csv = `${a},b,y,n\n${x},p,no,30\n${x},p,yes,5\nother,q,yes,30\nrare,p,no,1`;
  const attributes = [{ name: a }, { name: 'b' }];
  const options = { attributes, countColumn: 'n', label: { name: 'y' } };
  const version = await make('datasetVersionCreate', { dataset, csv, options }, 'version { id dataset { id } }');
  await make('datasetVersionCreate', { dataset, csv, options: { append: true } }, 'version { number rowCount }');
  await make('datasetVersionWithdraw', { dataset, version: 2, reason: word }, 'version { withdrawnAt }');
  const tables = [{ csv: `${a},n\n${x},5\nother,4\nrare,3`, weightColumn: 'n' }];
  const population = await make('populationSet', { dataset, source: word, tables }, 'population { id }');
  const standard = await make('standardSet', { dataset, threshold: 3, rationale: word }, 'standard { id }');
  const waitSeconds = 60;
  const run = await make('runStart', { dataset, waitSeconds }, 'run { id status mups { nodes { id } } }');
  const rules = [{ description: word, clauses: [{ attribute: a, values: ['rare'] }] }];
  const oracle = await make('oracleUpdate', { dataset, rules }, 'oracle { id number }');
  await make(
    'oracleRulesAdd',
    {
      dataset,
      rules: [
        {
          clauses: [
            { attribute: a, values: ['rare'] },
            { attribute: 'b', values: ['q'] },
          ],
        },
      ],
    },
    'oracle { number }',
  );
  const judged = (values) => ({ pattern: where(values), verdict: 'MATERIAL', rationale: word });
  const decision = await make('decisionRecord', { dataset, ...judged({ [a]: x, b: 'q' }) }, 'decision { id }');
  await make('datasetRename', { dataset, name }, 'dataset { name }');
  await make('decisionBatchRecord', { dataset, decisions: [judged({ b: 'p' }), judged({})] }, 'decisions { id }');
  const plan = await make('planStart', { run: run.id, level: 2, method: 'GREEDY', waitSeconds }, 'plan { id status }');
  const study = { dataset: name, pattern: where({ [a]: x }), repeats: 2, waitSeconds };
  const impact = await make('impactStart', study, 'impact { id status }');
  const report = await make('reportPublish', { run: run.id, plan: plan.id, note: word }, 'report { id hash }');
  expect([run.status, plan.status, impact.status]).toEqual(['SUCCEEDED', 'SUCCEEDED', 'SUCCEEDED']);
  const records = {
    dataset: version.dataset,
    version,
    population,
    standard,
    run,
    oracle,
    decision,
    plan,
    impact,
    report,
  };
  return Object.fromEntries(Object.entries({ ...records, mup: run.mups.nodes[0] }).map(([kind, { id }]) => [kind, id]));
}

/** The rows of every table, as text. */
export async function contentsOf(databaseUrl) {
  const tables = await query(databaseUrl, 'SELECT tablename FROM pg_tables WHERE schemaname = current_schema');
  const rows = await query(
    withParameter(databaseUrl, 'options', '-c bytea_output=escape'),
    tables
      .map(({ tablename }) => `SELECT '${tablename}' AS name, t::text AS row FROM ${tablename} t`)
      .join(' UNION ALL '),
  );
  return Object.fromEntries(
    tables.map(({ tablename }) => [tablename, rows.filter(({ name }) => name === tablename).map(({ row }) => row)]),
  );
}

export const verification = async (client, anchors) =>
  (
    await client.graphql('query ($anchors: [String!]) { auditVerification(anchors: $anchors) { intact problem } }', {
      anchors,
    })
  ).auditVerification;

export const INTACT = { intact: true, problem: null };
