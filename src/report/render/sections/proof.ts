import type { ReportBody, SignedReport } from '../../content.js';
import type { Facts, Section } from '../parts.js';

const digestsOf = ({ version, findings }: ReportBody): Facts => [
  ['Content hash of the data', version.contentHash],
  ['Digest of all gaps', findings.mupDigest],
];

export function proofSection({ content, hash, signature }: SignedReport): Section {
  return {
    heading: 'How to verify it',
    parts: [
      {
        text: 'This page was made from a signed original, which comes in the report\'s zip file and as its JSON download. The command "lacuna verify" checks either with no server. Given the data\'s file, it also computes the findings again. The hash that it prints must be the first one below.',
      },
      {
        style: 'hashes',
        facts: [
          ['Report hash', hash],
          ['Previous report', content.previousHash ?? 'none'],
          ...digestsOf(content),
          ['Signing key (Ed25519)', signature.keyId],
          [`Audit event ${content.audit.sequence}`, content.audit.hash],
        ],
      },
    ],
  };
}

export function unsignedSection(report: ReportBody): Section {
  return {
    heading: 'This page is not signed',
    parts: [
      {
        text: 'Nothing shows whether it has been altered. A report that a Lacuna server publishes on the same data, with the same settings, has these hashes.',
      },
      { style: 'hashes', facts: digestsOf(report) },
    ],
  };
}
