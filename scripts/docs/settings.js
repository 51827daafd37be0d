import { DEFAULT_IMPORT_LIMITS, IMPORT_LIMIT_SETTINGS } from '../../dist/ingest/limits.js';
import {
  CLIENT_TEXTS,
  JOB_LIMITS,
  REQUEST_LIMITS,
  SERVER_NUMBERS,
  SERVER_TEXTS,
} from '../../dist/server/runtime/variables.js';
import { table } from './markdown.js';

function defaultText({ variable, fallback, shownAs }) {
  if (shownAs || typeof fallback === 'string' || variable === 'PORT') return shownAs ?? fallback;
  if (!variable.endsWith('BYTES')) return fallback.toLocaleString('en-US');
  return fallback >= 2 ** 30 ? `${fallback / 2 ** 30} GiB` : `${fallback / 2 ** 20} MiB`;
}

const tableOf = (heading, variables) =>
  table(
    ['Variable', 'Default', heading],
    Object.values(variables).map((one) => [`\`${one.variable}\``, defaultText(one), one.meaning]),
  );

export function settingSections() {
  const fileLimits = Object.entries(IMPORT_LIMIT_SETTINGS).map(([limit, { name, meaning }]) => ({
    variable: name,
    fallback: DEFAULT_IMPORT_LIMITS[limit],
    meaning,
  }));
  return {
    server: tableOf('Meaning', { ...SERVER_TEXTS, ...SERVER_NUMBERS }),
    client: tableOf('Meaning', CLIENT_TEXTS),
    jobs: tableOf('What it limits', JOB_LIMITS),
    requests: tableOf('What it limits', REQUEST_LIMITS),
    files: tableOf('What it limits', fileLimits),
  };
}
