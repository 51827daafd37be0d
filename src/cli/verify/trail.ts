import { badInput } from '../../coverage/errors.js';
import { openDatabase } from '../../server/db/locate.js';
import { isOutage } from '../../server/db/outage.js';
import { countOf } from '../../coverage/wording.js';
import { VerificationFailure } from '../../report/signing/envelope.js';
import { type TrailVerdict, verifyTrail } from '../../server/audit/verification/trail.js';
import { CommandFailure, EXIT } from '../failure.js';
import { graphql } from '../generated/gql.js';
import { printResult } from '../output/print.js';
import { connect } from '../remote/client.js';
import { readAnchors, readTrustedKeys } from './inputs.js';

export interface TrailFlags {
  readonly checkpoint?: string[];
  readonly report?: string[];
  readonly publicKey?: string;
  readonly json?: boolean;
}

const VERIFICATION = graphql(`
  query Verification($anchors: [String!]) {
    auditVerification(anchors: $anchors) {
      intact
      eventsChecked
      problem
      sequence
    }
  }
`);

async function askServer(anchors: string[], { publicKey }: TrailFlags): Promise<TrailVerdict> {
  if (publicKey)
    throw badInput('--public-key needs the database itself, not the word of its server. Set DATABASE_URL.');
  return (await connect().graphql(VERIFICATION, { anchors })).auditVerification;
}

async function readDatabase(anchors: string[], { publicKey }: TrailFlags): Promise<TrailVerdict> {
  const trusted = await readTrustedKeys(publicKey);
  const database = await openDatabase(process.env, { mustExist: true });
  try {
    return await verifyTrail(database.url, anchors, trusted);
  } catch (error) {
    if (!isOutage(error)) throw error;
    throw new CommandFailure('UNAVAILABLE', 'The database went out of reach. Try again.');
  } finally {
    await database.close();
  }
}

export async function verifyAuditTrail(flags: TrailFlags): Promise<void> {
  const throughServer = Boolean(process.env.LACUNA_URL) && !process.env.DATABASE_URL;
  const saved = [...(flags.checkpoint ?? []), ...(flags.report ?? [])];
  const verdict = await Promise.all(saved.map(readAnchors)).then(
    (anchors) => (throughServer ? askServer : readDatabase)(anchors.flat(), flags),
    (error): TrailVerdict => {
      if (!(error instanceof VerificationFailure)) throw error;
      return {
        intact: false,
        eventsChecked: 0,
        problem: `A saved zip does not verify. ${error.message}`,
        sequence: null,
      };
    },
  );
  await printResult(flags, verdict, ({ intact, eventsChecked, problem }) =>
    intact
      ? [
          `Intact: ${countOf(eventsChecked, 'event')} in one chain, and every stored record matches${throughServer ? ", by the server's own check" : ''}.`,
          saved.length > 0
            ? 'The chain still holds all that the saved files vouch for.'
            : 'To detect a truncated or rewritten chain too, pass --checkpoint or --report.',
        ]
      : [`BROKEN: ${problem}`],
  );
  if (!verdict.intact) process.exitCode = EXIT.failed;
}
