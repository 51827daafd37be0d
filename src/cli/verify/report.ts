import type { KeyObject } from 'node:crypto';
import { countOf } from '../../coverage/wording.js';
import { isZip, signedTextOf, type VerifiedBundle, verifyBundle } from '../../report/bundle/read.js';
import type { ReportContent } from '../../report/content.js';
import { VerificationFailure } from '../../report/signing/envelope.js';
import { verifyReport } from '../../report/verify.js';
import { EXIT } from '../failure.js';
import { readWhole } from '../flags/json-file.js';
import { printResult } from '../output/print.js';
import type { FileChecks, FileFlags } from './files.js';
import { readTrustedKeys } from './inputs.js';

export interface VerifyFlags extends FileFlags {
  readonly publicKey?: string;
  readonly json?: boolean;
}

const NO_FILES: FileChecks = {
  dataChecked: false,
  wordingChecked: false,
  populationFileChecked: false,
  representationChecked: false,
  notes: [],
};

type Signed = Pick<VerifiedBundle, 'report'> & Partial<VerifiedBundle>;

async function readSigned(file: string, trusted: readonly KeyObject[]): Promise<Signed> {
  const bytes = await readWhole(file);
  return isZip(bytes) ? verifyBundle(bytes, trusted) : { report: verifyReport(signedTextOf(bytes), trusted) };
}

function dataLine({ findings, figures }: ReportContent, { dataChecked, wordingChecked }: FileChecks): string {
  if (!dataChecked) return 'not checked. To compute the findings again, pass --data.';
  const more = figures ? `, with the same figures${wordingChecked ? ' and sentences' : ''}` : '';
  return `gives the same content hash, and the same ${countOf(findings.mupCount, 'MUP')} and statuses${more}.`;
}

function populationLine({ dataChecked, populationFileChecked, representationChecked }: FileChecks): string {
  const followed = 'gives the same shortfalls, share in gaps and enrolment table';
  if (populationFileChecked && representationChecked) return `has the weights of the file given, and ${followed}.`;
  if (representationChecked)
    return `as the report holds it, ${followed}. To check it against its file, pass --population.`;
  if (populationFileChecked)
    return 'has the weights of the file given. To compute what follows from it, pass --data too.';
  return dataChecked
    ? 'not checked, and nor are the sentences, since the report does not hold its table. Pass its file as --population.'
    : 'not checked. Pass --data, and its file as --population.';
}

export async function verifyFile(file: string, flags: VerifyFlags): Promise<void> {
  const trusted = await readTrustedKeys(flags.publicKey);
  try {
    const { report, fileCount, keyId: zipKeyId } = await readSigned(file, trusted);
    const { content, hash, formatVersion, signature } = report;
    const checks =
      (flags.data ?? flags.population) ? await (await import('./files.js')).checkFiles(content, flags) : NO_FILES;
    const { dataset, number, author, createdAt } = content;
    const { keyId } = signature;
    const keyChecked = trusted.length > 0;
    const result = {
      verified: true,
      dataset,
      number,
      hash,
      keyId,
      keyChecked,
      ...checks,
      formatVersion,
      zipChecked: Boolean(fileCount),
    };
    await printResult(flags, result, () => [
      `Verified: report ${number} of ${dataset}, published by ${author} at ${createdAt}.`,
      `  Hash       ${hash}`,
      `  Signature  by key ${keyId}, ${keyChecked ? 'which is one of those given' : "the report's own. To check whose it is, pass --public-key"}.`,
      ...(fileCount
        ? [
            `  Zip        all ${fileCount} files are as ${zipKeyId === keyId ? 'that key' : `ANOTHER key, ${zipKeyId},`} signed them.`,
          ]
        : []),
      `  Data       ${dataLine(content, checks)}`,
      ...(content.population ? [`  Population ${populationLine(checks)}`] : []),
      ...checks.notes.map((text) => `Note: ${text}`),
    ]);
  } catch (error) {
    if (!(error instanceof VerificationFailure)) throw error;
    await printResult(flags, { verified: false, problem: error.message }, ({ problem }) => [
      `NOT VERIFIED: ${file}. ${problem}`,
    ]);
    process.exitCode = EXIT.failed;
  }
}
