/** The files of a report's zip. */
export const BUNDLED = {
  guide: 'README.txt',
  html: 'report.html',
  json: 'report.json',
  markdown: 'report.md',
  csv: 'gaps.csv',
  publicKey: 'public-key.pem',
  checkpoint: 'checkpoint.json',
  manifest: 'manifest.json',
} as const;

/** Signed at each download, so that the pages are bound to the report while their layout stays free to change. */
export interface Manifest {
  readonly reportHash: string;
  /** The plain SHA-256, in hex, of every other file. */
  readonly files: Readonly<Record<string, string>>;
}
