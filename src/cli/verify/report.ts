import { countOf } from '../../coverage/wording.js';
import { importLimitsFrom } from '../../ingest/limits.js';
import type { ByteSource } from '../../ingest/source.js';
import { withFile } from '../../library/sources.js';
import { VerificationFailure } from '../../report/signing/envelope.js';
import { verifyAgainstData, verifyReport } from '../../report/verify.js';
import { EXIT } from '../failure.js';
import { printResult } from '../output/print.js';
import { readSigned, readTrustedKeys } from './inputs.js';

export interface VerifyFlags {
  readonly publicKey?: string;
  readonly data?: string[];
  readonly json?: boolean;
}

function withFiles([path, ...rest]: readonly string[], use: (sources: ByteSource[]) => Promise<void>): Promise<void> {
  if (path === undefined) return use([]);
  return withFile(path, importLimitsFrom(process.env), (first) => withFiles(rest, (others) => use([first, ...others])));
}

export async function verifyFile(file: string, flags: VerifyFlags): Promise<void> {
  const trusted = readTrustedKeys(flags.publicKey);
  const { data = [] } = flags;
  try {
    const { content, hash, signature } = verifyReport(readSigned(file), trusted);
    if (data.length > 0) await withFiles(data, (sources) => verifyAgainstData(content, sources));
    const { dataset, number, author, createdAt, findings } = content;
    const result = {
      verified: true,
      dataset,
      number,
      hash,
      keyId: signature.keyId,
      keyChecked: trusted.length > 0,
      dataChecked: data.length > 0,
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
