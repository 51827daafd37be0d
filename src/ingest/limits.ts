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

interface LimitSetting {
  readonly name: string;
  /** For the manual. */
  readonly meaning: string;
  readonly unit: string;
  readonly remedy: string;
}

export const IMPORT_LIMIT_SETTINGS: Record<keyof ImportLimits, LimitSetting> = {
  maxUploadBytes: {
    name: 'LACUNA_MAX_UPLOAD_BYTES',
    meaning: 'The most bytes in the files of one import, as they are sent',
    unit: 'bytes',
    remedy: AGGREGATE,
  },
  maxDecompressedBytes: {
    name: 'LACUNA_MAX_DECOMPRESSED_BYTES',
    meaning: 'The most bytes that the compressed files of one import may unpack to',
    unit: 'bytes once decompressed',
    remedy: AGGREGATE,
  },
  maxLineBytes: {
    name: 'LACUNA_MAX_LINE_BYTES',
    meaning: 'The most bytes in a line of text, or in a record that spans lines',
    unit: 'bytes',
    remedy: 'Look there for a quote that is never closed',
  },
  maxAttributes: {
    name: 'LACUNA_MAX_ATTRIBUTES',
    meaning: 'The most attributes in a version',
    unit: 'attributes',
    remedy: 'Choose fewer with "attributes"',
  },
  maxValuesPerAttribute: {
    name: 'LACUNA_MAX_VALUES_PER_ATTRIBUTE',
    meaning: 'The most values that one attribute may have',
    unit: 'values',
    remedy: 'Give it bins or groups, leave it out',
  },
  maxCombinations: {
    name: 'LACUNA_MAX_COMBINATIONS',
    meaning: 'The most distinct combinations of values in a version, with its label',
    unit: 'distinct combinations',
    remedy: 'Choose fewer attributes, give them bins or groups',
  },
};

export function importLimitsFrom(env: Record<string, string | undefined>): ImportLimits {
  const limits = { ...DEFAULT_IMPORT_LIMITS };
  for (const limit of Object.keys(IMPORT_LIMIT_SETTINGS) as (keyof ImportLimits)[]) {
    const { name } = IMPORT_LIMIT_SETTINGS[limit];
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
    const { name, unit, remedy } = IMPORT_LIMIT_SETTINGS[limit];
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

/** Holds what one file unpacks to, with the files before it, to the limit. A file may be unpacked many times over. */
export class UnpackedSize {
  private most = 0;

  constructor(
    private readonly limits: ImportLimits,
    private readonly before = 0,
  ) {}

  reach(size: number): void {
    this.most = Math.max(this.most, size);
    checkLimit(this.limits, 'maxDecompressedBytes', this.before + size, 'The file has');
  }

  ofNextFile(): UnpackedSize {
    return new UnpackedSize(this.limits, this.before + this.most);
  }
}

/** For what must be held whole in memory, whatever the limits allow of formats that stream. */
const MOST_HELD_BYTES = 500_000_000;

export function checkHeldBytes(size: number, subject: string, remedy: string): void {
  if (size > MOST_HELD_BYTES)
    throw limitExceeded(`${subject} more than ${formatCount(MOST_HELD_BYTES)} bytes. ${remedy}`);
}
