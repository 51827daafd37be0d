import { rewordOptions } from '../../ingest/option-names.js';

const FLAGS: Record<string, string> = {
  groups: '--group',
};

/** An import's messages name its options as the API does. Here they are flags: `"skipLines"` is `--skip-lines`. */
export function inImportFlagTerms(message: string): string {
  const withSwitches = message
    .replace(/([Ss])et "header" to (true|false)/g, (_, s: string, value: string) => {
      return `${s === 'S' ? 'Give' : 'give'} --${value === 'true' ? '' : 'no-'}header`;
    })
    .replace(/set "where" to \[\]/g, 'give --all-rows')
    .replace(/([Ss])et "suggested"/g, (_, s: string) => `${s === 'S' ? 'Give' : 'give'} --suggested`)
    .replace(/"totals" to "SKIP"/g, '"totals" to skip')
    .replace(/\bto "COUNT"/g, 'to count')
    .replace(/the attribute's "missingValues"/g, '--missing')
    .replace(/the attribute's (?="(column|values|separator)")/g, '');
  return rewordOptions(withSwitches, (name) => FLAGS[name] ?? `--${name.replace(/[A-Z]/g, '-$&').toLowerCase()}`);
}
