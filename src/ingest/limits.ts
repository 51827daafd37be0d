import { badInput, LacunaError, limitExceeded } from '../coverage/errors.js';
import { formatCount } from '../coverage/wording.js';
import type { ImportLimits } from './types.js';
import { quote } from './wording.js';

export const DEFAULT_IMPORT_LIMITS: ImportLimits = {
  maxUploadBytes: 10 * 2 ** 30,
  maxDecompressedBytes: 50 * 2 ** 30,
  maxLineBytes: 8 * 2 ** 20,
  maxAttributes: 256,
  maxValuesPerAttribute: 100_000,
  maxCombinations: 10_000_000,
};

const AGGREGATE = 'Aggregate it with GROUP BY and import that with countColumn';

const SETTINGS: Record<keyof ImportLimits, { name: string; unit: string; remedy: string }> = {
  maxUploadBytes: { name: 'LACUNA_MAX_UPLOAD_BYTES', unit: 'bytes', remedy: AGGREGATE },
  maxDecompressedBytes: { name: 'LACUNA_MAX_DECOMPRESSED_BYTES', unit: 'bytes once decompressed', remedy: AGGREGATE },
  maxLineBytes: { name: 'LACUNA_MAX_LINE_BYTES', unit: 'bytes', remedy: 'Look there for a quote that is never closed' },
  maxAttributes: { name: 'LACUNA_MAX_ATTRIBUTES', unit: 'attributes', remedy: 'Choose fewer with "attributes"' },
  maxValuesPerAttribute: {
    name: 'LACUNA_MAX_VALUES_PER_ATTRIBUTE',
    unit: 'values',
    remedy: 'Give it bins or groups, leave it out',
  },
  maxCombinations: {
    name: 'LACUNA_MAX_COMBINATIONS',
    unit: 'distinct combinations',
    remedy: 'Choose fewer attributes, give them bins or groups',
  },
};

export function importLimitsFrom(env: Record<string, string | undefined>): ImportLimits {
  const limits = { ...DEFAULT_IMPORT_LIMITS };
  for (const limit of Object.keys(SETTINGS) as (keyof ImportLimits)[]) {
    const { name } = SETTINGS[limit];
    const text = env[name]?.trim();
    if (!text) continue;
    if (!/^[1-9]\d{0,14}$/.test(text)) throw badInput(`${name} must be a whole number above 0, not ${quote(text)}.`);
    limits[limit] = Number(text);
  }
  return limits;
}

export class PastLimitError extends LacunaError {
  /** `subject` starts the message, as in "The file has". */
  constructor(
    readonly limit: keyof ImportLimits,
    allowed: number,
    subject: string,
  ) {
    const { name, unit, remedy } = SETTINGS[limit];
    super('LIMIT_EXCEEDED', `${subject} more than ${formatCount(allowed)} ${unit}. ${remedy}, or raise ${name}.`);
  }
}

const MOST_FILES = 10_000;

export function checkFileCount(count: number): void {
  if (count <= MOST_FILES) return;
  throw limitExceeded(`There are more than ${formatCount(MOST_FILES)} files. Export the table in fewer.`);
}

export function checkLimit(limits: ImportLimits, limit: keyof ImportLimits, amount: number, subject: string): void {
  if (amount > limits[limit]) throw new PastLimitError(limit, limits[limit], subject);
}
