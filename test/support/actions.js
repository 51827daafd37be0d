// The API calls that many tests need, each taking a client from server.js.
import { setTimeout as sleep } from 'node:timers/promises';
import { createClient } from 'graphql-ws';
import WebSocket from 'ws';
import { clientOf } from './server.js';

/** `{ a: 'x' }` as a list of conditions. */
export const where = (values) => Object.entries(values).map(([attribute, value]) => ({ attribute, value }));

/** A table of counts, from `{ 'x,y': 3 }` and its header. */
export const importCounts = (client, dataset, header, counts, options) =>
  client.upload(
    dataset,
    [`${header},n`, ...Object.entries(counts).map(([row, count]) => `${row},${count}`)].join('\n'),
    { countColumn: 'n', ...options },
  );

async function mutate(client, name, input, payload) {
  const type = `${name[0].toUpperCase()}${name.slice(1)}Input`;
  const { [name]: answer } = await client.graphql(
    `mutation ($input: ${type}!) { ${name}(input: $input) { ${payload} } }`,
    { input },
  );
  return Object.values(answer)[0];
}

export const startRun = (client, input, fields = '') =>
  mutate(client, 'runStart', { waitSeconds: 60, ...input }, `run { id status error ${fields} }`);
export const startPlan = (client, input, fields = '') =>
  mutate(client, 'planStart', { waitSeconds: 60, ...input }, `plan { id status error ${fields} }`);
export const startImpact = (client, input, fields = '') =>
  mutate(client, 'impactStart', { waitSeconds: 60, ...input }, `impact { id status error ${fields} }`);
export const cancelRun = (client, id) => mutate(client, 'runCancel', { id }, 'run { status }');
export const cancelPlan = (client, id) => mutate(client, 'planCancel', { id }, 'plan { status }');
export const setRules = (client, dataset, rules, fields = '', more = {}) =>
  mutate(client, 'oracleUpdate', { dataset, rules, ...more }, `oracle { number ${fields} }`);
export const publish = (client, input, fields = '') =>
  mutate(client, 'reportPublish', input, `report { id number hash previousHash ${fields} }`);
export const decideMany = (client, dataset, decisions) =>
  mutate(client, 'decisionBatchRecord', { dataset, decisions }, 'decisions { id number }');
export const revokeKey = (client, id) => mutate(client, 'apiKeyRevoke', { id }, 'apiKey { revokedAt }');

export const decide = (client, dataset, values, verdict, more = {}, fields = '') =>
  mutate(
    client,
    'decisionRecord',
    { dataset, pattern: where(values), verdict, rationale: 'An example', ...more },
    `decision { id ${fields} }`,
  );

export const readRun = async (client, id, fields, waitSeconds = 0) =>
  (await client.graphql(`{ run(id: "${id}", waitSeconds: ${waitSeconds}) { ${fields} } }`)).run;

export const readDataset = async (client, name, fields) =>
  (await client.graphql(`query ($name: String!) { dataset(name: $name) { ${fields} } }`, { name })).dataset;

/** A client with a new key, and the key's id. */
export async function newKey(client, name, role) {
  const { apiKeyCreate } = await client.graphql(
    'mutation ($input: ApiKeyCreateInput!) { apiKeyCreate(input: $input) { secret apiKey { id } } }',
    { input: { name, role } },
  );
  return { ...clientOf(client.url, apiKeyCreate.secret), id: apiKeyCreate.apiKey.id };
}

export const refusal = (code, message = '') => ({
  code,
  message: typeof message === 'string' ? expect.stringContaining(message) : expect.stringMatching(message),
});

/** Every answer of one operation over a WebSocket. Rejects with its errors, or with the close event. */
export async function overSocket({ url, key }, query, onAnswer = () => {}, variables) {
  const socket = createClient({
    url: `${url.replace('http', 'ws')}/graphql`,
    webSocketImpl: WebSocket,
    connectionParams: key ? { authorization: `Bearer ${key}` } : {},
    retryAttempts: 0,
  });
  const answers = [];
  for await (const answer of socket.iterate({ query, variables })) {
    answers.push(answer);
    await onAnswer(answer);
  }
  return answers;
}

/** Polls until `probe` gives something. */
export async function eventually(probe, tries = 1000) {
  for (let tried = 0; tried < tries; tried++) {
    const found = await probe();
    if (found) return found;
    await sleep(100);
  }
  throw new Error(`This never held: ${probe}`);
}

/** A run that finds no MUP for far longer than any test: the paper's search visits all 2^60 covered patterns. */
export async function startEndlessRun(client) {
  if (!(await readDataset(client, 'endless', 'id'))) {
    const names = Array.from({ length: 60 }, (_, at) => `a${at}`);
    await client.upload('endless', `${names}\n${names.map(() => 'x')}\n`, {
      header: true,
      attributes: names.map((name) => ({ name })),
    });
  }
  return startRun(client, { dataset: 'endless', threshold: 1, algorithm: 'DEEP_DIVER', waitSeconds: 0 });
}

export const untilRunning = (client, id) =>
  eventually(async () => (await readRun(client, id, 'status')).status === 'RUNNING');
