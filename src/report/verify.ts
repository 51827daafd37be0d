import type { KeyObject } from 'node:crypto';
import type { ReportContent, SignedReport } from './content.js';
import { canonicalJson } from './signing/digest.js';
import { unseal, VerificationFailure } from './signing/envelope.js';

/** The text must be the canonical one: a key that is given twice could show a reader one value and the hash another. */
export function verifyReport(text: string, trusted?: readonly KeyObject[]): SignedReport {
  const report = unseal<ReportContent>(text, trusted);
  if (report.format !== 'lacuna-report') {
    throw new VerificationFailure(`It is a ${report.format.replace('lacuna-', '')}, not a report.`);
  }
  if (canonicalJson(report) !== text) {
    throw new VerificationFailure(
      'Its signed values are intact, but its text was reformatted or added to. Use the file as it was downloaded.',
    );
  }
  return report;
}
