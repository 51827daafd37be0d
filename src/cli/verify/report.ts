import { fstatSync, openSync } from 'node:fs';
import { sourceFromDescriptor } from '../../ingest/source.js';
import { countOf } from '../../coverage/wording.js';
import { VerificationFailure } from '../../signing/envelope.js';
import { verifyAgainstData, verifyReport } from '../../verification/report.js';
import { EXIT } from '../failure.js';
import { printResult } from '../output/print.js';
import { readSigned, readTrustedKeys } from './inputs.js';

export interface VerifyFlags {
  readonly publicKey?: string;
  readonly data?: string[];
  readonly json?: boolean;
}

export async function verifyFile(file: string, flags: VerifyFlags): Promise<void> {
  const trusted = readTrustedKeys(flags.publicKey);
  const sources = (flags.data ?? [])
    .map((path) => openSync(path, 'r'))
    .map((fd) => sourceFromDescriptor(fd, fstatSync(fd).size));
  try {
    const { content, hash, signature } = verifyReport(readSigned(file), trusted);
    if (sources.length > 0) await verifyAgainstData(content, sources);
    const { dataset, number, author, createdAt, findings } = content;
    const result = {
      verified: true,
      dataset,
      number,
      hash,
      keyId: signature.keyId,
      keyChecked: trusted.length > 0,
      dataChecked: sources.length > 0,
    };
    await printResult(flags, result, ({ keyId, keyChecked, dataChecked }) => [
      `Verified: report ${number} of ${dataset}, published by ${author} at ${createdAt}.`,
      `  Hash       ${hash}`,
      `  Signature  by key ${keyId}, ${keyChecked ? 'which is one of those given' : "the report's own. To check whose it is, pass --public-key"}.`,
      `  Data       ${dataChecked ? `gives the same content hash, and the same ${countOf(findings.mupCount, 'MUP')} and statuses` : 'not checked. To compute the MUPs again, pass --data'}.`,
    ]);
  } catch (error) {
    if (!(error instanceof VerificationFailure)) throw error;
    await printResult(flags, { verified: false, problem: error.message }, ({ problem }) => [
      `NOT VERIFIED: ${file}. ${problem}`,
    ]);
    process.exitCode = EXIT.failed;
  }
}
