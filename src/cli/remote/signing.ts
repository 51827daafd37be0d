import { graphql } from '../generated/gql.js';
import { printJson, printLines } from '../output/print.js';
import { connect } from './client.js';

const CHECKPOINT = graphql(`
  query Checkpoint {
    auditCheckpoint
  }
`);

const SIGNING_KEYS = graphql(`
  query SigningKeys {
    signingKeys {
      publicKey
    }
  }
`);

export async function printCheckpoint(): Promise<void> {
  await printJson((await connect().graphql(CHECKPOINT)).auditCheckpoint);
}

export async function printSigningKeys(): Promise<void> {
  const { signingKeys } = await connect().graphql(SIGNING_KEYS);
  await printLines(signingKeys.flatMap(({ publicKey }) => publicKey.trim().split('\n')));
}
